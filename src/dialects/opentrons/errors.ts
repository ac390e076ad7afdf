// The vendor's exception classes, which protocols import and catch. The messages are our own.
import {
  type ExceptionName,
  exceptions,
  exceptionType,
  type PyException,
  type PyType,
  pyError,
} from "../../python/core/index.ts";

/** Each with its base: a built-in exception, or another of these. */
const BASES = {
  // The protocol, labware and wells.
  APIVersionError: "Exception",
  UnsupportedAPIError: "Exception",
  MalformedPythonProtocolError: "Exception",
  MustHomeError: "RuntimeError",
  OutOfTipsError: "Exception",
  TipSelectionError: "Exception",
  AmbiguousLoadLabwareParamsError: "RuntimeError",
  LabwareDefinitionIsNotAdapterError: "ValueError",
  LabwareDefinitionIsNotLabwareError: "ValueError",
  LabwareCannotBeStackedError: "Exception",
  LabwareIsTipRackError: "Exception",
  LabwareIsAdapterError: "Exception",
  LabwareNotOnDeckError: "Exception",
  LocationIsOccupiedError: "Exception",
  PipetteNotAttachedError: "KeyError",

  // Pipettes.
  CommandParameterLimitViolated: "Exception",
  CommandPreconditionViolated: "Exception",
  InvalidAspirateVolumeError: "Exception",
  InvalidDispenseVolumeError: "Exception",
  InvalidPushOutVolumeError: "Exception",
  InvalidSpecificationForRobotTypeError: "Exception",
  LabwareHeightError: "Exception",
  LiquidHeightUnknownError: "Exception",
  OperationLocationNotInWellError: "Exception",
  PartialTipMovementNotAllowedError: "Exception",
  PipetteNotReadyToAspirateError: "Exception",
  RobotTypeError: "Exception",
  TipAttachedError: "Exception",
  TipNotAttachedError: "Exception",
  TipNotEmptyError: "Exception",
  UnexpectedProtocolError: "Exception",
  UnexpectedTipAttachError: "Exception",
  UnexpectedTipRemovalError: "Exception",
  UnsuitableTiprackForPipetteMotion: "Exception",

  // Modules, the deck and parameters.
  DeckConflictError: "ValueError",
  NoTrashDefinedError: "Exception",
  ParameterValueError: "ValueError",
  ParameterDefinitionError: "ValueError",
  ParameterNameError: "ValueError",
  IncompatibleParameterError: "ValueError",
  RuntimeParameterRequired: "Exception",
  CannotPerformModuleAction: "RuntimeError",
  NoTargetTemperatureSetError: "RuntimeError",
  InvalidTargetTemperatureError: "ValueError",
  InvalidTargetSpeedError: "ValueError",
  InvalidMagnetEngageHeightError: "ValueError",
  InvalidTrashBinLocationError: "ValueError",
  InvalidBlockVolumeError: "Exception",
  InvalidHoldTimeError: "Exception",
  EngageHeightOutOfRangeError: "Exception",
  ThermocyclerNotOpenError: "Exception",
  HeaterShakerLabwareLatchStatusUnknown: "Exception",
  PipetteMovementRestrictedByHeaterShakerError: "Exception",
  LocationNotAccessibleByPipetteError: "Exception",
  LabwareMovementNotAllowedError: "Exception",
  LabwareIsInStackError: "Exception",
  LabwareIsNotAllowedInLocationError: "Exception",
  IncompatibleAddressableAreaError: "Exception",
  NotSupportedOnRobotType: "Exception",
  StorageLimitReachedError: "Exception",
} as const;

export type VendorError = keyof typeof BASES;

const types = new Map<string, PyType>();

export const isVendorError = (name: string): name is VendorError => Object.hasOwn(BASES, name);

export function errorType(name: VendorError): PyType {
  let type = types.get(name);
  if (!type) {
    const base: string = BASES[name];
    type = exceptionType(name, isVendorError(base) ? errorType(base) : exceptions[base as ExceptionName]);
    types.set(name, type);
  }
  return type;
}

/** Ready to throw. */
export const refusal = (name: VendorError, message: string): PyException => pyError(errorType(name), message);
