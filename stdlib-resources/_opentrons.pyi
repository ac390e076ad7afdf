"""The Opentrons dialect, as a pythonLab device reaches it. The interpreter implements this module."""

def run_protocol(
    service: object, protocol: object, api_level: str | None, robot_type: str, parameters: dict[str, object]
) -> None:
    """Call the protocol's `run` with a new context, whose commands are the service's."""
