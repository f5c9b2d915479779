import type * as t from "@babel/types";
import type { Binding, ScriptSite } from "../../../model/sites";
import { isGlobTemplate } from "../../syntax/template";
import { readStringParts } from "./strings";

/** A string, a template, or strings that are joined. */
interface Literal extends Pick<t.Node, "start"> {
  value: string;
  /** A template that has placeholders beside a `*`. */
  template?: ScriptSite["template"];
}

/** What a node says about the module that it asks for. */
export interface Form extends Partial<
  Pick<
    ScriptSite,
    "bindings" | "attributes" | "misplaced" | "hasComputedOptions" | "attributesKeyword" | "accept" | "dropsResult"
  >
> {
  form: ScriptSite["form"];
  literal: Literal;
  /** The node to replace. */
  node: t.Node;
}

/** Reads a node as one of the forms that ask for modules. `accept` can ask for several. */
export function readForms(node: t.Node): Form[] {
  switch (node.type) {
    case "ImportDeclaration":
      if (node.importKind === "type" || node.importKind === "typeof" || node.phase) return [];
      return [{ form: "import", ...readStatementParts(node, node.source), bindings: node.specifiers.map(readBinding) }];
    case "ExportNamedDeclaration":
      if (!node.source || node.exportKind === "type") return [];
      return [{ form: "export", ...readStatementParts(node, node.source), bindings: node.specifiers.map(readBinding) }];
    case "ExportAllDeclaration":
      return node.exportKind === "type" ? [] : [{ form: "export-all", ...readStatementParts(node, node.source) }];
    case "TSImportEqualsDeclaration": {
      const reference = node.moduleReference;
      if (reference.type !== "TSExternalModuleReference" || node.importKind === "type" || node.isExport) return [];
      const bindings: Binding[] = [{ kind: "default", imported: "default", name: node.id.name, typeOnly: false }];
      return [{ form: "import-require", node, literal: reference.expression, bindings }];
    }
    case "CallExpression":
    case "OptionalCallExpression":
      return readCallForms(node);
    default:
      return [];
  }
}

function readLiteral(node: t.Node | null | undefined): Literal | undefined {
  if (node?.type === "StringLiteral") return node;
  const parts = node && readStringParts(node);
  if (!parts) return undefined;
  const template = parts.length > 1 ? { start: node.start!, end: node.end!, parts } : undefined;
  const value = parts.join("${…}");
  return (template ? isGlobTemplate(parts) : value) ? { value, start: node.start, template } : undefined;
}

function readStatementParts(
  node: t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration,
  literal: t.StringLiteral,
): Omit<Form, "form"> {
  const attributes = Object.fromEntries((node.attributes ?? []).map(({ key, value }) => [readName(key), value.value]));
  return { node, literal, attributes, attributesKeyword: node.extra?.deprecatedAssertSyntax ? "assert" : "with" };
}

function readBinding(node: (t.ImportDeclaration | t.ExportNamedDeclaration)["specifiers"][number]): Binding {
  const name = readName("exported" in node ? node.exported : node.local);
  if (node.type === "ImportSpecifier") {
    return { kind: "named", imported: readName(node.imported), name, typeOnly: node.importKind === "type" };
  }
  if (node.type === "ExportSpecifier") {
    return { kind: "named", imported: readName(node.local), name, typeOnly: node.exportKind === "type" };
  }
  return node.type.includes("Namespace")
    ? { kind: "namespace", imported: "*", name, typeOnly: false }
    : { kind: "default", imported: "default", name, typeOnly: false };
}

function readName(node: t.Identifier | t.StringLiteral): string {
  return node.type === "Identifier" ? node.name : node.value;
}

/** The attributes of `import("…", { with: { … } })`. A computed value is empty, which none of ours accepts. */
function readOptions(options: t.Node | undefined): Pick<Form, "attributes" | "misplaced" | "hasComputedOptions"> {
  const properties = readProperties(options);
  const attributes = properties.find(([key]) => key === "with")?.[1];
  const textOf = (node: t.Node): string =>
    node.type === "StringLiteral" || node.type === "BooleanLiteral" ? String(node.value) : "";
  return {
    attributes: Object.fromEntries(readProperties(attributes).map(([key, value]) => [key, textOf(value)])),
    misplaced: properties.flatMap(([key, value]) => {
      // `assert: { type: "json" }` was never meant for this loader.
      if (key === "assert") return readProperties(value).flatMap(([name]) => (name === "type" ? [] : name));
      return key === "with" ? [] : key;
    }),
    hasComputedOptions: [options, attributes].some((it) => it && !isWrittenOut(it)),
  };
}

function isWrittenOut(node: t.Node): boolean {
  return (
    node.type === "ObjectExpression" && node.properties.every((it) => it.type === "ObjectProperty" && !it.computed)
  );
}

function readProperties(node: t.Node | null | undefined): [string, t.Node][] {
  if (node?.type !== "ObjectExpression") return [];
  return node.properties.flatMap((property): [string, t.Node][] => {
    if (property.type !== "ObjectProperty") return [];
    const { key, value } = property;
    return key.type === "Identifier" || key.type === "StringLiteral" ? [[readName(key), value]] : [];
  });
}

const ACCEPT = ["module.hot.accept", "import.meta.webpackHot.accept", "import.meta.hot.accept"];
const CALLEES = ["import", "require", ...ACCEPT];

function readCallForms(node: t.CallExpression | t.OptionalCallExpression): Form[] {
  const [first, second] = node.arguments;
  const callee = node.callee.type === "Import" ? "import" : readDottedName(node.callee);
  if (!first || !CALLEES.includes(callee)) return [];
  const literal = readLiteral(first);
  if (callee === "import" && literal) return [{ form: "dynamic", node, literal, ...readOptions(second) }];
  if (callee === "require" && literal && !second) return [{ form: "require", node, literal }];
  if (!ACCEPT.includes(callee)) return [];
  const inList = first.type === "ArrayExpression";
  const call = {
    inList,
    passesModules: callee === "import.meta.hot.accept",
    dependenciesEnd: first.end!,
    callback: second && { start: second.start!, end: second.end! },
  };
  return (inList ? first.elements : [first]).flatMap((element, position): Form[] => {
    const literal = readLiteral(element);
    return literal ? [{ form: "accept", node: element!, literal, accept: { ...call, position } }] : [];
  });
}

/** `a.b.c` for a short chain of properties, seen through TypeScript's `!` and `as`. */
export function readDottedName(node: t.Node, depth = 0): string {
  if (depth > 6) return "";
  switch (node.type) {
    case "Identifier":
      return node.name;
    case "MetaProperty":
      return `${node.meta.name}.${node.property.name}`;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return node.computed ? "" : `${readDottedName(node.object, depth + 1)}.${readDottedName(node.property, depth)}`;
    case "TSNonNullExpression":
    case "TSAsExpression":
    case "TSTypeAssertion":
      return readDottedName(node.expression, depth + 1);
    default:
      return "";
  }
}
