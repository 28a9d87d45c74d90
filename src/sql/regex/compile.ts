// From a parsed pattern to the matcher's instructions.
import { Op } from '../../../assembly/regex/kinds.js';
import {
  eitherGuard,
  type Guard,
  guardOf,
  hasGroup,
  leavesGroups,
  isAnchored,
  isFixed,
  lengthRange,
  literalOf,
  openingOf,
  partsOf,
} from './analysis.js';
import { Assembler, newPlace } from './assembler.js';
import { type CharacterSet, overlaps, unicodeClass } from './character-set.js';
import { shorthand } from './properties.js';
import { LINE_BREAK, type Look, type Node, type Pattern, type Repeat, UNBOUNDED } from './syntax.js';

/** A memo takes four bytes for each byte of the longest row. */
const MAX_MEMOS = 8;

interface Context {
  /** The guard of what follows. */
  readonly after: Guard;
  /** Every match passes here exactly once, so what is saved here needs no undoing. */
  readonly isCertain: boolean;
  /** Whether the rest succeeds from here depends on the position alone. */
  readonly isOutermost: boolean;
}

const ENCLOSED: Context = { after: undefined, isCertain: false, isOutermost: false };
const encoder = new TextEncoder();

class Compiler {
  readonly code = new Assembler();
  readonly groups: number;
  registers: number;
  memos = 0;
  private readonly hasReferences: boolean;

  constructor({ groups, hasReferences }: Pattern, keepsGroups: boolean) {
    this.hasReferences = hasReferences;
    this.groups = keepsGroups || hasReferences ? groups : 0;
    this.registers = 2 * (this.groups + 1);
  }

  node(node: Node, context: Context): void {
    const { code } = this;
    switch (node.kind) {
      case 'character':
        return literalOf(node) ? this.sequence([node], context) : code.emit(Op.One, code.set(node.set));
      case 'sequence':
        return this.sequence(node.parts, context);
      case 'choice':
        return this.choice(node.parts, context);
      case 'group':
        return this.group(node.number, node.body, context);
      case 'atomic':
        return this.atomically(() => this.node(node.body, ENCLOSED));
      case 'repeat':
        return this.repeat(node, context);
      case 'look':
        return this.look(node);
      case 'anchor':
        return code.emit(Op.Anchor, node.anchor);
      case 'boundary': {
        const word = (node.isUnicode && shorthand('w', true)) || unicodeClass('\\p{L}\\p{Nd}_');
        const marks = node.isUnicode ? [] : unicodeClass('\\p{Mn}');
        return code.emit(Op.Boundary, Number(node.wanted), code.set(word), code.set(marks));
      }
      case 'reference':
        if (node.number > this.groups) return code.emit(Op.Fail);
        return code.emit(Op.Same, 2 * node.number, Number(node.ignoresCase));
    }
  }

  private text(text: string): void {
    const bytes = encoder.encode(text);
    if (bytes.length === 1) this.code.emit(Op.Byte, bytes[0]);
    else if (bytes.length) this.code.emit(Op.Text, this.code.bytes(bytes), bytes.length);
  }

  private sequence(parts: readonly Node[], context: Context): void {
    const afters = [context.after];
    for (let index = parts.length - 1; index > 0; index--) afters.push(guardOf(parts[index], afters.at(-1)));
    let text = '';
    for (const part of parts) {
      const [after, literal] = [afters.pop(), literalOf(part)];
      if (literal === undefined) {
        this.text(text);
        this.node(part, { ...context, after });
      }
      text = literal === undefined ? '' : text + literal;
    }
    this.text(text);
  }

  private choice(parts: readonly Node[], context: Context): void {
    const { code } = this;
    const exit = newPlace();
    parts.forEach((part, index) => {
      const [next, isLast] = [newPlace(), index === parts.length - 1];
      if (!isLast) code.emit(Op.Fork, code.guard(guardOf(part, context.after)), next);
      this.node(part, { ...context, isCertain: false });
      if (!isLast) code.emit(Op.Jump, exit);
      code.here(next);
    });
    code.here(exit);
  }

  private group(number: number, body: Node, context: Context): void {
    if (number > this.groups) return this.node(body, context);
    // A back-reference inside the group must still see the last round's text.
    const start = this.hasReferences ? this.registers++ : 2 * number;
    const save = context.isCertain && !this.hasReferences ? Op.Note : Op.Mark;
    this.code.emit(save, start);
    this.node(body, context);
    if (this.hasReferences) this.code.emit(Op.Copy, 2 * number, start);
    this.code.emit(save, 2 * number + 1);
  }

  private atomically(emitBody: (position: number) => void): void {
    const height = (this.registers += 2) - 2;
    this.code.emit(Op.Enter, height);
    emitBody(height + 1);
    this.code.emit(Op.Cut, height);
  }

  private look({ body, behind, byHalves, wanted }: Look): void {
    const { code } = this;
    const absent = newPlace();
    this.atomically((position) => {
      if (!wanted) code.emit(Op.Fork, 0, absent);
      if (behind) {
        const [fewest, most] = lengthRange(body);
        code.emit(Op.StepBack, fewest, Number(byHalves));
        code.emit(Op.Allow, most - fewest);
        code.emit(Op.StepFurther, Number(byHalves));
      }
      this.node(body, ENCLOSED);
      code.emit(behind ? Op.Meet : Op.Rewind, position);
    });
    if (!wanted) code.emit(Op.Fail);
    code.here(absent);
  }

  private repeat(node: Repeat, context: Context): void {
    const { body, fewest, most, mode } = node;
    if (body.kind === 'character') return this.run(body.set, node, context.after);
    if (mode === 'possessive')
      return this.atomically(() => this.repeat({ ...node, body: { kind: 'atomic', body }, mode: 'greedy' }, ENCLOSED));
    if (fewest > 0 || most !== 1) return this.loop({ ...node, body: asRound(body) }, context);
    const nothing: Node = { kind: 'sequence', parts: [] };
    this.choice(mode === 'lazy' ? [nothing, body] : [body, nothing], context);
  }

  private run(set: CharacterSet, { fewest, most, mode }: Repeat, after: Guard): void {
    const { code } = this;
    // If what follows cannot start with one of these characters, only the longest run can succeed.
    const hasChoice = fewest < most && mode !== 'possessive' && (!after || overlaps(set, after));
    code.emit(Op.Run, code.set(set), fewest, hasChoice && mode === 'lazy' ? fewest : most);
    if (!hasChoice) return;
    if (mode === 'greedy') return code.emit(Op.GiveBack, code.guard(after));
    code.emit(Op.Allow, most - fewest);
    code.emit(Op.TakeMore, code.set(set), code.guard(after));
  }

  private loop({ body, fewest, most, mode }: Repeat, { after, isOutermost }: Context): void {
    const { code } = this;
    const [head, round, exit] = [newPlace(), newPlace(), newPlace()];
    const [counter, roundStart] = [this.registers++, this.registers++];
    const isCounted = fewest > 1 || most !== UNBOUNDED;
    const mayBeEmpty = lengthRange(body)[0] === 0;
    const guard = guardOf(body, after);
    if (isCounted) code.emit(Op.Reset, counter);
    else if (fewest) code.emit(Op.Jump, round);
    code.here(head);
    if (isCounted) code.emit(Op.Count, counter, fewest, most, round, exit);
    // Remembering failed positions keeps patterns like (a+)+b from taking exponential time.
    if (isOutermost && most === UNBOUNDED && !this.hasReferences && !isFixed(body) && this.memos < MAX_MEMOS)
      code.emit(Op.Visit, this.memos++);
    if (mode === 'lazy') {
      code.emit(Op.Fork, code.guard(after), round);
      code.emit(Op.Jump, exit);
    } else code.emit(Op.Fork, code.guard(guard), exit);
    code.here(round);
    if (mayBeEmpty) code.emit(Op.Mark, roundStart);
    this.node(body, { ...ENCLOSED, after: eitherGuard([guard, after]) });
    if (mayBeEmpty) code.emit(Op.Repeat, roundStart, head);
    else code.emit(Op.Jump, head);
    code.here(exit);
  }
}

/** Java never backtracks into a round of a fixed body: `\R` keeps its match, and inner groups are not restored. */
function asRound(body: Node): Node {
  const inner = body.kind === 'group' ? body.body : body;
  if (!isFixed(inner) || !(hasGroup(inner) || [...partsOf(inner)].includes(LINE_BREAK))) return body;
  const atomic: Node = { kind: 'atomic', body: inner };
  return body.kind === 'group' ? { ...body, body: atomic } : atomic;
}

/** Without `keepsGroups`, only the whole match is reported. */
export function compilePattern(pattern: Pattern, keepsGroups: boolean): Uint8Array {
  const { root, hasReferences, hasSupplementary } = pattern;
  const compiler = new Compiler(pattern, keepsGroups);
  const { code } = compiler;
  compiler.node(root, { after: undefined, isCertain: true, isOutermost: true });
  code.emit(Op.Accept);
  const opening = openingOf(root);
  const maySkip = !hasReferences && ![...partsOf(root)].some(leavesGroups);
  const run = maySkip && opening.kind === 'repeat' && opening.most === UNBOUNDED ? opening.body : undefined;
  return code.finish([
    compiler.groups,
    compiler.registers,
    compiler.memos,
    code.instructions,
    code.guard(guardOf(root, undefined)),
    run?.kind === 'character' ? code.set(run.set) : 0,
    Number(isAnchored(root)),
    Number(!hasSupplementary),
  ]);
}
