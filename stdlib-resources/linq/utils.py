"""What the SDK would ask its service."""


def get_latest_scheduler_version() -> str:
    """lpdl plans the workflow itself."""
    return "lpdl"
