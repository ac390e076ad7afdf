"""The pipettor."""
