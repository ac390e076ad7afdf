import type { Import, ImportFrom } from "../../syntax/ast.ts";
import { setItem } from "../core/index.ts";
import { importer } from "../imports/importer.ts";
import { absoluteName, importedMember, publicMembers } from "../imports/members.ts";
import type { Compiler, Execute } from "./compiler.ts";
import { compileStoreName } from "./variables.ts";

export function compileImport(compiler: Compiler, node: Import): Execute {
  const aliases = node.aliases.map((alias) => ({ alias, store: compileStoreName(compiler, alias.target) }));
  return (frame) => {
    for (const { alias, store } of aliases) {
      frame.at = alias;
      const module = importer.load(alias.name);
      store(frame, alias.isRenamed ? module : importer.load(alias.name.split(".")[0]));
    }
  };
}

export function compileImportFrom(compiler: Compiler, node: ImportFrom): Execute {
  const { globals } = compiler.unit;
  const aliases = node.aliases.map((alias) => ({ alias, store: compileStoreName(compiler, alias.target) }));
  return (frame) => {
    frame.at = node;
    const name = absoluteName(node.module, node.level, globals);
    const module = importer.load(name);
    if (aliases.length === 0)
      for (const [key, value] of publicMembers(module, name)) setItem(frame.names ?? globals, key, value);
    for (const { alias, store } of aliases) {
      frame.at = alias;
      store(frame, importedMember(module, name, alias.name));
    }
  };
}
