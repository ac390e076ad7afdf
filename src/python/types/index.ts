// Gives each built-in type its methods.
import { dictType, frozensetType, listType, setType, tupleType, typeType } from "../core/index.ts";
import "./object.ts";
import "./type.ts";
import "./function.ts";
import "./descriptors.ts";
import "./exceptions.ts";
import "./generator.ts";
import "./numbers/index.ts";
import "./text/index.ts";
import "./tuple.ts";
import "./list.ts";
import "./dict.ts";
import "./set.ts";
import "./range.ts";
import { defineGeneric } from "./generic-alias.ts";

for (const type of [listType, tupleType, dictType, setType, frozensetType, typeType]) defineGeneric(type);
