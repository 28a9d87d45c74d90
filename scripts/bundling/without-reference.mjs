// Definitions hold the text and examples that the manual is made from. No run reads them, so the bundles are spared them.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const OPTION_MAKERS = ['required', 'optional', 'defaulted'];

const isCallOf = (node, names) => ts.isCallExpression(node) && names.includes(node.expression.getText());

function isReference(node) {
  const { parent } = node;
  if (isCallOf(parent, OPTION_MAKERS)) return node === parent.arguments.at(-1) && ts.isStringLiteralLike(node);
  if (!(ts.isPropertyAssignment(parent) || ts.isVariableDeclaration(parent)) || node !== parent.initializer)
    return false;
  const name = parent.name.getText();
  if (name === 'differences') return ts.isStringLiteralLike(node) || ts.isPropertyAssignment(parent);
  return ['summary', 'example'].includes(name) && isCallOf(parent.parent.parent, ['defineStep']);
}

function stripped(path) {
  const text = readFileSync(path, 'utf8');
  if (!/differences|defineStep|options\.js/.test(text)) return text;
  const kept = [];
  let from = 0;
  const visit = (node) => {
    if (!isReference(node)) return void node.forEachChild(visit);
    kept.push(text.slice(from, node.getStart()));
    from = node.end;
  };
  ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true).forEachChild(visit);
  return [...kept, text.slice(from)].join("''");
}

export const withoutReference = {
  name: 'without-reference',
  setup(builder) {
    builder.onLoad({ filter: /src[\\/](sql|steps)[\\/].*\.ts$/ }, ({ path }) => ({
      contents: stripped(path),
      loader: 'ts',
    }));
  },
};
