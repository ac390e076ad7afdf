// One pass over the AST that finds each name's scope, and the early errors that depend on where a node stands.
import type {
  AnnotatedAssign,
  Comprehension,
  Expression,
  ImportFrom,
  Module,
  Name,
  Node,
  Statement,
  Try,
} from "./ast.ts";
import { SyntaxFault } from "./faults.ts";
import { isFutureImport } from "./imports.ts";
import type { Reader } from "./reader.ts";
import { Scope, type ScopeNode } from "./scope.ts";
import { allParameters, innerChildren, outerChildren } from "./walk.ts";

class Resolver {
  readonly scopes = new Map<ScopeNode, Scope>();
  private scope: Scope;
  /** The loops and `finally` clauses around the current statement, within its function. */
  private blocks: ("loop" | "finally")[] = [];
  private readonly nonlocals: { scope: Scope; name: Name }[] = [];
  private readonly asyncReturns: { scope: Scope; statement: Statement }[] = [];

  constructor(
    private readonly reader: Reader,
    module: Module,
    private readonly futureImports: readonly ImportFrom[],
  ) {
    this.scope = new Scope(module, undefined);
    this.scopes.set(module, this.scope);
    this.visitAll(module.body);
    this.finish();
  }

  private finish(): void {
    for (const { scope, statement } of this.asyncReturns) {
      if (scope.isGenerator) throw new SyntaxFault("an asynchronous generator cannot return a value", statement);
    }
    for (const { scope, name } of this.nonlocals) {
      if (!scope.resolve(scope.mangle(name.id)))
        throw new SyntaxFault(`no enclosing function has a variable '${name.id}'`, name);
    }
    for (const scope of this.scopes.values()) {
      // A name that is global anywhere is global at the top too, which shows when `exec` has locals of its own.
      for (const [name, kind] of scope.declared) if (kind === "Global") this.scope.declared.set(name, kind);
      for (const name of scope.used) {
        const variable = scope.resolve(name);
        if (variable) scope.capture(variable);
      }
    }
  }

  private visitAll(nodes: readonly (Node | undefined)[]): void {
    for (const node of nodes) if (node) this.visit(node);
  }

  private visitBlock(kind: "loop" | "finally", body: readonly Statement[]): void {
    this.blocks.push(kind);
    this.visitAll(body);
    this.blocks.pop();
  }

  private bind(name: Name, scope = this.scope): void {
    const id = scope.mangle(name.id);
    scope.bound.add(id);
    if (scope.hasLocals && !scope.declared.has(id)) scope.addVariable(id);
  }

  private bindTarget(target: Expression): void {
    if (target.kind === "Name") this.bind(target);
    else if (target.kind === "Starred") this.bindTarget(target.value);
    else if (target.kind === "Tuple" || target.kind === "List") for (const item of target.items) this.bindTarget(item);
    else this.visit(target);
  }

  private declare(kind: "Global" | "Nonlocal", name: Name): void {
    const { scope } = this;
    const [id, word] = [scope.mangle(name.id), kind.toLowerCase()];
    if (kind === "Nonlocal" && !scope.parent)
      throw new SyntaxFault("'nonlocal' is allowed only inside a function", name);
    if ((scope.declared.get(id) ?? kind) !== kind)
      throw new SyntaxFault(`'${name.id}' is both nonlocal and global`, name);
    if (scope.bound.has(id) || scope.used.has(id)) {
      throw new SyntaxFault(`'${name.id}' is used or assigned before its ${word} declaration`, name);
    }
    scope.declared.set(id, kind);
    if (kind === "Nonlocal") this.nonlocals.push({ scope, name });
  }

  private enter(node: ScopeNode): void {
    this.visitAll(outerChildren(node));
    const { scope: outer, blocks } = this;
    const scope = new Scope(node, outer);
    this.scopes.set(node, scope);
    [this.scope, this.blocks] = [scope, []];
    if (node.kind === "ClassDef") scope.addVariable("__class__");
    else if (node.kind === "Comprehension") this.prepareComprehension(node, outer);
    else if (node.kind !== "Module") for (const { name } of allParameters(node.parameters)) this.bind(name);
    this.visitAll(innerChildren(node));
    for (const [name, kind] of scope.declared) if (kind === "Nonlocal") scope.used.add(name);
    [this.scope, this.blocks] = [outer, blocks];
  }

  private prepareComprehension(node: Comprehension, outer: Scope): void {
    this.scope.isAsync = outer.isAsync;
    if (node.form === "generator") {
      this.scope.isGenerator = true;
      // As in CPython, the outermost iterator is the generator's one argument.
      this.scope.addVariable(".0");
    }
    for (const { target, isAsync } of node.clauses) {
      if (isAsync) this.requireAsync("async for", target);
      this.bindTarget(target);
    }
  }

  private requireAsync(words: string, node: Node): void {
    if (!this.scope.isAsync) throw new SyntaxFault(`'${words}' is allowed only inside 'async def'`, node);
  }

  /** `:=` in a comprehension assigns in the scope around it. */
  private bindWalrus(target: Name): void {
    let { scope } = this;
    for (; scope.node.kind === "Comprehension" && scope.parent; scope = scope.parent) {
      if (scope.bound.has(scope.mangle(target.id)))
        throw new SyntaxFault(`':=' cannot rebind the loop variable '${target.id}'`, target);
      if (scope.parent.node.kind === "ClassDef")
        throw new SyntaxFault("':=' is not allowed in a comprehension in a class body", target);
    }
    this.bind(target, scope);
    this.visit(target);
  }

  private visitAnnotated({ target, annotation, value, isSimple }: AnnotatedAssign): void {
    const { scope } = this;
    if (isSimple && target.kind === "Name" && scope.parent && scope.declared.has(scope.mangle(target.id))) {
      throw new SyntaxFault(`'${target.id}' is global or nonlocal, so it cannot be annotated here`, target);
    }
    scope.hasAnnotations = true;
    if (isSimple || value || target.kind !== "Name") this.bindTarget(target);
    this.visitAll([annotation, value]);
  }

  private visitTry({ body, handlers, orElse, finalBody }: Try): void {
    this.visitAll(body);
    this.visitAll(orElse);
    for (const handler of handlers) {
      if (handler.name) this.bind(handler.name);
      this.visitAll([handler.type, ...handler.body]);
    }
    this.visitBlock("finally", finalBody);
  }

  private visitImportFrom(node: ImportFrom): void {
    if (isFutureImport(node) && !this.futureImports.includes(node)) {
      throw new SyntaxFault("'from __future__' imports must come first in the file", node);
    }
    if (node.aliases.length === 0 && this.scope.parent)
      throw new SyntaxFault("'import *' is allowed only at the top level", node);
    for (const { target } of node.aliases) this.bind(target);
  }

  private visit(node: Node): void {
    const { scope } = this;
    switch (node.kind) {
      case "Name":
        scope.used.add(scope.mangle(node.id));
        if (node.id === "super" && scope.hasLocals) scope.used.add("__class__");
        return;
      case "Assign":
        for (const target of node.targets) this.bindTarget(target);
        this.visit(node.value);
        return;
      case "AugmentedAssign":
      case "Delete":
        this.bindTarget(node.target);
        if (node.kind === "AugmentedAssign") this.visit(node.value);
        return;
      case "AnnotatedAssign":
        this.visitAnnotated(node);
        return;
      case "Walrus":
        this.bindWalrus(node.target);
        this.visit(node.value);
        return;
      case "FunctionDef":
      case "ClassDef":
        this.bind(node.name);
        this.enter(node);
        return;
      case "Lambda":
      case "Comprehension":
        this.enter(node);
        return;
      case "For":
      case "While":
        if (node.kind === "For" && node.isAsync) this.requireAsync("async for", node);
        if (node.kind === "For") this.bindTarget(node.target);
        this.visit(node.kind === "For" ? node.iterable : node.test);
        this.visitBlock("loop", node.body);
        this.visitAll(node.orElse);
        return;
      case "Try":
        this.visitTry(node);
        return;
      case "With":
        if (node.isAsync) this.requireAsync("async with", node);
        for (const { manager, target } of node.items) {
          this.visit(manager);
          if (target) this.bindTarget(target);
        }
        this.visitAll(node.body);
        return;
      case "Import":
        for (const { target } of node.aliases) this.bind(target);
        return;
      case "ImportFrom":
        this.visitImportFrom(node);
        return;
      case "Global":
      case "Nonlocal":
        for (const name of node.names) this.declare(node.kind, name);
        return;
      case "Break":
      case "Continue":
        if (!this.blocks.includes("loop"))
          throw new SyntaxFault(`'${node.kind.toLowerCase()}' is allowed only inside a loop`, node);
        if (node.kind === "Continue" && this.blocks.at(-1) === "finally")
          this.reader.needs("3.8", "'continue' inside 'finally'", node);
        return;
      case "Return":
        if (!scope.hasLocals) throw new SyntaxFault("'return' is allowed only inside a function", node);
        if (scope.isAsync && node.value) this.asyncReturns.push({ scope, statement: node });
        break;
      case "Yield":
      case "YieldFrom":
        if (!scope.hasLocals) throw new SyntaxFault("'yield' is allowed only inside a function", node);
        if (scope.isAsync && node.kind === "YieldFrom")
          throw new SyntaxFault("'yield from' is not allowed inside 'async def'", node);
        scope.isGenerator = true;
        break;
      case "Await":
        this.requireAsync("await", node);
        break;
    }
    this.visitAll(outerChildren(node));
  }
}

export const resolveScopes = (
  reader: Reader,
  module: Module,
  futureImports: readonly ImportFrom[],
): Map<ScopeNode, Scope> => new Resolver(reader, module, futureImports).scopes;
