"""Units, written after a number: `37 * degC`, `5 * minutes`."""

from _pythonlab import predefined as _unit

degC = _unit("degC")
degF = _unit("degF")
kelvin = _unit("kelvin")
seconds = _unit("seconds")
minutes = _unit("minutes")
hours = _unit("hours")
days = _unit("days")
nL = _unit("nL")
uL = _unit("uL")
μL = _unit("μL")
mL = _unit("mL")
nm = _unit("nm")
mm = _unit("mm")
rpm = _unit("rpm")
Hz = _unit("Hz")
mg = _unit("mg")
