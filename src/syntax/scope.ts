import type { ClassDef, Comprehension, FunctionDef, Lambda, Module } from "./ast.ts";

export type ScopeNode = Module | ClassDef | FunctionDef | Lambda | Comprehension;

/** A local variable. It lives in a numbered slot of its owner's frame, inside a cell if a closure captures it. */
export interface Variable {
  readonly name: string;
  readonly owner: Scope;
  readonly slot: number;
  isCaptured: boolean;
}

export class Scope {
  /** The scope whose frame holds this one's variables. List, set and dict comprehensions borrow their parent's. */
  readonly frame: Scope;
  readonly variables = new Map<string, Variable>();
  /** Outer variables that this frame's closure carries, in order. */
  readonly captures: Variable[] = [];
  readonly bound = new Set<string>();
  readonly used = new Set<string>();
  readonly declared = new Map<string, "Global" | "Nonlocal">();
  slotCount = 0;
  isGenerator = false;
  isAsync: boolean;
  hasAnnotations = false;
  private readonly className: string;

  constructor(
    readonly node: ScopeNode,
    readonly parent: Scope | undefined,
  ) {
    this.frame = parent && node.kind === "Comprehension" && node.form !== "generator" ? parent.frame : this;
    this.isAsync = node.kind === "FunctionDef" && node.isAsync;
    this.className = node.kind === "ClassDef" ? node.name.id.replace(/^_+/, "") : (parent?.className ?? "");
  }

  /** Module and class bodies keep their names in a dictionary instead. */
  get hasLocals(): boolean {
    return this.node.kind !== "Module" && this.node.kind !== "ClassDef";
  }

  /** Inside a class, `__secret` is private: it stands for `_Class__secret`. */
  mangle(name: string): string {
    return this.className && name.startsWith("__") && !name.endsWith("__") ? `_${this.className}${name}` : name;
  }

  addVariable(name: string): void {
    if (!this.variables.has(name)) {
      this.variables.set(name, { name, owner: this.frame, slot: this.frame.slotCount++, isCaptured: false });
    }
  }

  /** The variable that a mangled name means here; undefined for a global, or a name that this class body binds. */
  resolve(name: string): Variable | undefined {
    const declaration = this.declared.get(name);
    if (declaration === "Global" || (!this.hasLocals && !declaration && this.bound.has(name))) return undefined;
    const own = this.hasLocals ? this.variables.get(name) : undefined;
    if (own) return own;
    for (let scope = this.parent; scope; scope = scope.parent) {
      if (scope.hasLocals && scope.declared.get(name) === "Global") return undefined;
      const variable = scope.variables.get(name);
      if (variable) return variable;
    }
    return undefined;
  }

  capture(variable: Variable): void {
    for (let frame = this.frame; frame !== variable.owner && frame.parent; frame = frame.parent.frame) {
      variable.isCaptured = true;
      if (!frame.captures.includes(variable)) frame.captures.push(variable);
    }
  }
}
