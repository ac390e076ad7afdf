import { exceptions, exceptionType } from "../../../python/core/index.ts";

const declare = (name: string, base = exceptions.ValueError) =>
  exceptionType(`opentrons.protocols.parameters.exceptions.${name}`, base);

export const PARAMETER_ERRORS = {
  ParameterValueError: declare("ParameterValueError"),
  ParameterDefinitionError: declare("ParameterDefinitionError"),
  ParameterNameError: declare("ParameterNameError"),
  IncompatibleParameterError: declare("IncompatibleParameterError"),
  RuntimeParameterRequired: declare("RuntimeParameterRequired", exceptions.Exception),
};
