// A file's schema as Arrow's fields, and as the shapes by which their columns are put together.
import * as arrow from 'apache-arrow';
import { fixedEncoding } from '../../../columns/from-arrow.js';
import { MAX_TYPE_DEPTH } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { metadataOfAnnotation } from '../common/annotations.js';
import { ARROW_SCHEMA_KEY, type Footer, PHYSICAL, REPETITION, type SchemaElement } from '../common/metadata.js';
import { ARROW_TAG, arrowSchemaOf, type Hint } from './arrow-schema.js';
import { annotationOf, leafType } from './leaf-types.js';
import type { FieldShape, GroupShape, LeafShape } from './shape.js';
import { calendarOf } from './spark-times.js';

type Field = arrow.Field<arrow.DataType>;

export interface FileField {
  readonly field: Field;
  readonly shape: FieldShape;
}

interface SchemaNode {
  readonly element: SchemaElement;
  readonly children: readonly SchemaNode[];
}

/** Where a node stands. */
interface Context {
  readonly path: string;
  readonly level: number;
  readonly floor: number;
  readonly depth: number;
}

/** A list or a map takes two levels. */
const MAX_SCHEMA_DEPTH = 2 * MAX_TYPE_DEPTH + 1;
const MAX_FIXED_BYTES = 2 ** 24;
const FIELD_ID_KEY = 'PARQUET:field_id';
const WIDTHS = [1, 4, 8, 12, 4, 8, 0];

const malformed = (): Error => new Error('its schema is malformed');
const isRepeated = ({ element }: SchemaNode): boolean => element.repetition === REPETITION.repeated;

/** The schema is a tree that is listed depth first. */
function treeOf(elements: readonly SchemaElement[]): SchemaNode {
  let next = 0;
  function take(depth: number): SchemaNode {
    if (depth > MAX_SCHEMA_DEPTH) throw new FlintheadError('LIMIT_EXCEEDED', `Types may nest ${MAX_TYPE_DEPTH} deep.`);
    if (next >= elements.length) throw malformed();
    const [element, children]: [SchemaElement, SchemaNode[]] = [elements[next++], []];
    while (children.length < (element.childCount ?? 0)) children.push(take(depth + 1));
    return { element, children };
  }
  const root = take(0);
  if (next !== elements.length) throw malformed();
  return root;
}

/** By the rules for older files, whether a list's repeated node is itself the element, and no wrapper around one. */
function isElement(repeated: SchemaNode, listName: string | undefined): boolean {
  const { element, children } = repeated;
  if (children.length !== 1 || isRepeated(children[0])) return true;
  return element.name === 'array' || element.name === `${listName}_tuple`;
}

class SchemaReader {
  private leafCount = 0;
  private dictionaryCount = 0;
  private readonly firstSafeValue: ReturnType<typeof calendarOf>;

  constructor(footer: Footer) {
    this.firstSafeValue = calendarOf(footer);
  }

  fields(nodes: readonly SchemaNode[], context: Context, hints: readonly Hint[] = []): FileField[] {
    return nodes.map((node, index) =>
      this.field(node, context, hints[index]?.name === node.element.name ? hints[index] : undefined),
    );
  }

  private field(node: SchemaNode, outer: Context, hint: Hint | undefined): FileField {
    const { name = '', repetition } = node.element;
    const isOptional = repetition === REPETITION.optional;
    const context = {
      ...outer,
      path: outer.path ? `${outer.path}.${name}` : name,
      level: outer.level + Number(isOptional),
    };
    // A repeated field outside a list or a map is a list of required elements.
    const [type, shape] = isRepeated(node)
      ? this.list(context, hint, (inner, own) => this.required(node, inner, own))
      : this.value(node, context, hint);
    return { field: this.fieldOf(node, type, isOptional, hint), shape };
  }

  /** A repeated node as one of its elements. */
  private required(node: SchemaNode, context: Context, hint: Hint | undefined): FileField {
    const [type, shape] = this.value(node, context, hint);
    return { field: this.fieldOf(node, type, false, hint), shape };
  }

  private fieldOf({ element }: SchemaNode, type: arrow.DataType, isOptional: boolean, hint: Hint | undefined): Field {
    const metadata = new Map([...metadataOfAnnotation(annotationOf(element)), ...(hint?.metadata ?? [])]);
    if (element.fieldId !== undefined) metadata.set(FIELD_ID_KEY, String(element.fieldId));
    return new arrow.Field(element.name ?? '', type, isOptional || type.typeId === arrow.Type.Null, metadata);
  }

  private value(node: SchemaNode, context: Context, hint: Hint | undefined): [arrow.DataType, FieldShape] {
    const { element, children } = node;
    if (children.length === 0) return this.leaf(element, context, hint);
    const { list, map } = annotationOf(element);
    const [only] = children;
    const isWrapper = children.length === 1 && isRepeated(only);
    if (isWrapper && map && only.children.length === 2) return this.map(only, context, hint);
    // A map without values is a list of its keys.
    if (isWrapper && (list || map))
      return this.list(context, hint, (inner, own) =>
        isElement(only, element.name) ? this.required(only, inner, own) : this.field(only.children[0], inner, own),
      );
    const members = this.fields(children, context, hint?.children);
    return [new arrow.Struct(members.map(({ field }) => field)), this.group('struct', context, members)];
  }

  private list(
    context: Context,
    hint: Hint | undefined,
    elementIn: (inner: Context, hint: Hint | undefined) => FileField,
  ): [arrow.DataType, FieldShape] {
    const element = elementIn(withinList(context), hint?.children[0]);
    const isFixed = hint?.tag === ARROW_TAG.fixedSizeList && hint.parameter > 0 && hint.parameter <= MAX_FIXED_BYTES;
    const List = hint?.tag === ARROW_TAG.largeList ? arrow.LargeList : arrow.List;
    return [
      isFixed ? new arrow.FixedSizeList(hint.parameter, element.field) : new List(element.field),
      this.group('list', context, [element]),
    ];
  }

  private map(
    { element, children }: SchemaNode,
    context: Context,
    hint: Hint | undefined,
  ): [arrow.DataType, FieldShape] {
    const inner = withinList(context);
    const [key, value] = children.map((child, index) => this.field(child, inner, hint?.children[0]?.children[index]));
    const entries = new arrow.Field(
      element.name ?? '',
      new arrow.Struct([key.field.clone({ nullable: false }), value.field]),
      false,
    );
    const type = new arrow.Map_(entries as never, hint?.tag === ARROW_TAG.map && hint.parameter !== 0);
    return [type, this.group('list', context, [{ shape: this.group('struct', inner, [key, value]) }])];
  }

  private group(
    kind: GroupShape['kind'],
    { level, floor, depth }: Context,
    members: readonly Pick<FileField, 'shape'>[],
  ): GroupShape {
    return { kind, level, floor, depth, children: members.map(({ shape }) => shape) };
  }

  private leaf(element: SchemaElement, context: Context, hint: Hint | undefined): [arrow.DataType, FieldShape] {
    const { type: physical, typeLength = 0 } = element;
    if (physical === undefined) throw new Error('a group of its schema has no columns');
    if (physical === PHYSICAL.fixedBytes && !(typeLength > 0 && typeLength <= MAX_FIXED_BYTES)) throw malformed();
    const [type, conversion = { kind: 'none' }] = leafType(element, hint);
    const width = WIDTHS[physical] ?? typeLength;
    const isDecimal = type.typeId === arrow.Type.Decimal;
    const { bitWidth = 0, isSigned = true, isOrdered } = hint?.dictionary ?? {};
    const isDictionary =
      [8, 16, 32, 64].includes(bitWidth) && physical !== PHYSICAL.boolean && conversion.kind !== 'null';
    const shape: LeafShape = {
      ...context,
      kind: 'leaf',
      index: this.leafCount++,
      physical,
      width,
      conversion,
      // A decimal keeps the width in which it is stored, until it is computed on.
      encoding: isDecimal ? (conversion.kind === 'none' ? { kind: 'sized-decimal' } : undefined) : fixedEncoding(type),
      isDictionary,
      firstSafeValue: this.firstSafeValue(physical, type),
    };
    if (!isDictionary) return [type, shape];
    return [
      new arrow.Dictionary(
        type,
        new arrow.Int(isSigned as true, bitWidth as 32) as arrow.Int32,
        this.dictionaryCount++,
        isOrdered,
      ),
      shape,
    ];
  }
}

const withinList = ({ path, level, depth }: Context): Context => ({
  path,
  level: level + 1,
  floor: level + 1,
  depth: depth + 1,
});

export function fileSchemaOf(footer: Footer): { fields: FileField[]; metadata: Map<string, string> } {
  const hints = arrowSchemaOf(footer);
  const root = treeOf(footer.schema ?? []);
  const fields = new SchemaReader(footer).fields(
    root.children,
    { path: '', level: 0, floor: 0, depth: 0 },
    hints?.fields,
  );
  const own = (footer.properties ?? []).filter(({ key, value }) => key !== ARROW_SCHEMA_KEY && value !== undefined);
  return {
    fields,
    metadata: new Map([...(hints?.metadata ?? []), ...own.map(({ key = '', value = '' }) => [key, value] as const)]),
  };
}
