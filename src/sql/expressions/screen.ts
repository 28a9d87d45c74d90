// A condition that keeps the rows whose casts all succeed, and rejects the others or fails the run.
import { filledColumn, structColumn } from '../../columns/column.js';
import { exportColumn } from '../../columns/export.js';
import { not } from '../../columns/flags.js';
import { compare } from '../../columns/keys.js';
import { standardLayout } from '../../columns/layout.js';
import { expand, flaggedRows, gather } from '../../columns/select.js';
import { constantOf, fromValues } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import { BOOLEAN, INT, STRING, type StructField, structOf } from '../../types/data-type.js';
import { FlintheadError, quoteName } from '../../types/errors.js';
import { evaluate } from './evaluate.js';
import { type Expression, type NamedColumn, reference } from './expression.js';
import { type BatchWarning, emitWarning, type WarningDetail, watchWarnings } from './failures.js';
import { operation } from './operation.js';

/** What becomes of a row in which a cast fails: the value is null, the row is a reject, or the run fails. */
export type CastFailurePolicy = 'null' | 'reject' | 'fail';

export const REJECT_FIELDS: readonly StructField[] = [
  { name: 'reject_step', type: STRING },
  { name: 'reject_reason', type: STRING },
];

interface Screen {
  readonly fails: boolean;
  readonly place: string;
  /** What each of the first arguments computes. The remaining arguments are a rejected row's values. */
  readonly subjects: readonly string[];
  readonly shown: readonly StructField[];
}

interface Failure {
  readonly subject: string;
  readonly warning: BatchWarning;
  readonly detail: WarningDetail;
}

const screenCall = operation<Screen>('screen', {
  throws: true,
  control({ args, options: { fails, place, subjects, shown } }, batch) {
    const failures: Failure[] = [];
    subjects.forEach((subject, index) =>
      watchWarnings(
        (warning, detail) => detail && failures.push({ subject, warning, detail }),
        () => evaluate(args[index], batch),
      ),
    );
    if (fails && failures.length) {
      const { code, message } = failures[0].detail.error();
      throw new FlintheadError(code, message, { place: `${place}, ${failures[0].subject}` });
    }
    const firstFailure = filledColumn(batch.length, 4, 0xff);
    for (const [index, { detail }] of [...failures.entries()].reverse())
      kernels.scatterSequence(firstFailure, detail.rows, index, 0);
    const kept = compare('less', firstFailure, constantOf(0, INT, batch.length), INT);
    if (failures.length === 0) return kept;

    const rows = flaggedRows(not(kept));
    const causes = failures.map(
      ({ subject, warning }) => `in ${subject} ${warning.reason.replace(' and became null', '')}`,
    );
    const columns = [
      ...args.slice(subjects.length).map((arg) => gather(evaluate(arg, batch), rows)),
      constantOf(place, STRING, rows.length),
      gather(
        fromValues(
          causes.map((cause) => `A value ${cause}.`),
          STRING,
        ),
        gather(firstFailure, rows),
      ),
    ];
    const type = structOf([...shown, ...REJECT_FIELDS]);
    const rejected = {
      type,
      buffers: exportColumn(structColumn(rows.length, columns.map(expand)), standardLayout(type)),
    };
    failures.forEach(({ warning }, index) =>
      emitWarning({ ...warning, reason: `${causes[index]}, and went to the rejects`, ...(index ? {} : { rejected }) }),
    );
    return kept;
  },
});

/** `name` is that of the column that an expression makes; a condition has none. */
export function screen(
  checked: readonly { readonly name?: string; readonly expression: Expression }[],
  shown: readonly NamedColumn[],
  policy: CastFailurePolicy,
  place: string,
): Expression {
  const subjects = checked.map(({ name }) => (name === undefined ? 'the condition' : `column ${quoteName(name)}`));
  const args = [...checked.map(({ expression }) => expression), ...shown.map(reference)];
  return screenCall(BOOLEAN, args, {
    fails: policy === 'fail',
    place,
    subjects,
    shown: shown.map(({ name, type }) => ({ name, type })),
  });
}
