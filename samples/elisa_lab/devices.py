"""An instrument that lpdl has no class for."""

from pythonlab.resource import ServiceResource


class LuminometerResource(ServiceResource):
    units = {"integration_time": "s"}

    def read_glow(self, labware, integration_time, wells=96, **kwargs):
        self.proc.add_process_step(
            self, [labware], integration_time=integration_time, duration=wells * integration_time + 15, **kwargs
        )
