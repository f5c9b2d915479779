// An ESLint rule: `it` names the parameter of a callback of one line, and no other.
export default {
  create: (context) => ({
    ":function"(node) {
      const parameter = node.params.find(({ name }) => name === "it");
      if (parameter && node.loc.start.line !== node.loc.end.line) {
        context.report({ node: parameter, message: "This function has several lines, so give its parameter a name." });
      }
    },
    "VariableDeclarator > Identifier.id[name='it']"(node) {
      const statement = node.parent.parent.parent;
      if (statement.loc.start.line !== statement.loc.end.line) {
        context.report({ node, message: "This variable lives for several lines, so give it a name." });
      }
    },
  }),
};
