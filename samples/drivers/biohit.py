"""Carries out the Biohit dialect's steps through the `biohit_pipettor` package, which needs Windows."""

from __future__ import annotations

from typing import Any

from biohit_pipettor import Pipettor
from json_lines import Refused, Request, send, serve

AT_WELL = ["well", "x", "y", "z"]
ACTIONS = {
    **dict.fromkeys(["pick_tips", "return_tips", "discard_tips"], AT_WELL),
    **dict.fromkeys(["suck", "spit"], [*AT_WELL, "volume"]),
    **dict.fromkeys(["aspirate", "dispense"], ["volume"]),
    **dict.fromkeys(["pick_tip", "move_z"], ["z"]),
    **dict.fromkeys(["eject_tip", "home", "wait"], []),
    "move_xy": ["x", "y"],
}
IN_WELL = {"suck": "aspirate", "spit": "dispense", "return_tips": "eject_tip", "discard_tips": "eject_tip"}


class Bridge:
    pipettor: Any = None
    is_initialized = False

    def connect(self, request: Request) -> dict[str, Any]:
        self.is_initialized = request["state"] == "initialized"
        return {"identity": {"model": "Biohit Roboline"}, "actions": ACTIONS}

    def open(self, request: Request) -> None:
        head = request["properties"]["device"]
        try:
            self.pipettor = Pipettor(head["tip_volume"], multichannel=head["multichannel"], initialize=False)
        except Exception as error:
            raise Refused(f"cannot open the pipettor: {error!r}") from error
        # Initializing drops the tips, so a resumed run must not do it again.
        if head["initialize"] and not self.is_initialized:
            self.pipettor.initialize()
            send(request, progress=0, state="initialized")

    def execute(self, request: Request) -> None:
        if self.pipettor is None:
            self.open(request)
        pipettor, action, params = self.pipettor, request["action"], request["params"]
        if action == "wait":
            request["cancelled"].wait(request["duration"])
        elif action == "home":
            pipettor.move_z(0)
            pipettor.move_xy(0, 0)
        elif action == "pick_tips" or action in IN_WELL:
            pipettor.move_z(0)
            pipettor.move_xy(params["x"], params["y"])
            if action == "pick_tips":
                pipettor.pick_tip(params["z"])
            else:
                pipettor.move_z(params["z"])
                getattr(pipettor, IN_WELL[action])(*([params["volume"]] if "volume" in params else []))
            pipettor.move_z(0)
        else:
            getattr(pipettor, action)(*[params[name] for name in ACTIONS[action]])


bridge = Bridge()
serve(connect=bridge.connect, execute=bridge.execute)
