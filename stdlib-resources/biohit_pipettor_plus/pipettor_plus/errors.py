"""What the instrument may raise. A dry run raises none of them."""


class CommandNotAccepted(Exception):
    """The instrument refused a command."""


class CommandFailed(Exception):
    """The instrument could not finish a command."""


class NotConnected(Exception):
    """There is no instrument."""
