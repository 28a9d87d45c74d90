// JSON.parse would lose places, the order of keys such as "1", and the spelling of numbers.
import { quoteName } from '../types/errors.js';
import { JSON_NUMBER, Scanner } from './common/scanner.js';
import { checkDepth, type Node, numberNode, TextError } from './common/tree.js';

const BLANK = /[ \t\n]*/y;
const WORD = /true|false|null/y;

function take(scanner: Scanner, symbol: string): boolean {
  scanner.match(BLANK);
  return scanner.take(symbol);
}

function readMembers(scanner: Scanner, closer: string, readMember: () => void): void {
  if (take(scanner, closer)) return;
  do readMember();
  while (take(scanner, ','));
  if (!take(scanner, closer)) throw scanner.expected(`"," or "${closer}"`);
}

function readField(scanner: Scanner, fields: Map<string, Node>, depth: number): void {
  scanner.match(BLANK);
  const { at } = scanner;
  if (!scanner.sees('"')) throw scanner.expected('a key in double quotes', 'JSON has no comments or trailing commas.');
  const key = scanner.quoted();
  if (fields.has(key)) throw new TextError(at, `The key ${quoteName(key)} is given twice.`);
  if (!take(scanner, ':')) throw scanner.expected('":"');
  fields.set(key, { ...readValue(scanner, depth), at });
}

function readValue(scanner: Scanner, depth: number): Node {
  scanner.match(BLANK);
  const { at } = scanner;
  checkDepth(depth, at);
  if (scanner.take('[')) {
    const items: Node[] = [];
    readMembers(scanner, ']', () => items.push(readValue(scanner, depth + 1)));
    return { kind: 'list', at, items };
  }
  if (scanner.take('{')) {
    const fields = new Map<string, Node>();
    readMembers(scanner, '}', () => readField(scanner, fields, depth + 1));
    return { kind: 'object', at, fields };
  }
  if (scanner.sees('"')) return { kind: 'scalar', at, value: scanner.quoted() };
  const word = scanner.match(WORD);
  if (word) return { kind: 'scalar', at, value: JSON.parse(word) as boolean | null };
  const number = scanner.match(JSON_NUMBER);
  if (!number) throw scanner.expected('a value');
  return numberNode(number, at);
}

export function readJson(text: string): Node {
  const scanner = new Scanner(text);
  const root = readValue(scanner, 0);
  scanner.match(BLANK);
  if (!scanner.isAtEnd) throw scanner.expected('the end');
  return root;
}
