import { element, find } from './dom.js';

export const PIPELINE_NAME = 'pipeline';
const PLACE = new RegExp(`${PIPELINE_NAME}:(\\d+):(\\d+)`);

const text = find('#text');

function coloured(line) {
  if (/^\s*#/.test(line)) return [element('span', 'comment', line)];
  const [, indent, key, rest] = /^([\s-]*)("?\w+"?\s*[:=])(.*)/.exec(line) ?? [];
  if (!key) return [line];
  return [indent, element('span', 'key', key), element('span', /^"?type\b/.test(key) ? 'step' : '', rest)];
}

function paint(faultyLine, column) {
  const lines = text.value
    .split('\n')
    .map((line, index) =>
      index + 1 === faultyLine
        ? element('div', 'faulty', line.slice(0, column - 1), element('mark', '', line.slice(column - 1)))
        : element('div', '', ...coloured(line)),
    );
  find('#lines').replaceChildren(...lines);
}

export const pipelineText = () => text.value;

export function setPipelineText(value) {
  text.value = value;
  paint();
}

export function onEdit(hear) {
  text.addEventListener('input', () => {
    paint();
    hear();
  });
}

/** An error in the data names only its step, such as `step 2 (CastColumns)`. */
function placeOfStep(place) {
  const [, number, type] = /^step (\d+) \((\w+)\)/.exec(place) ?? [];
  const lines = text.value.split('\n').map((line, index) => ({ line, index, at: line.search(/\btype"?\s*[:=]/) }));
  const found = lines.filter(({ at }) => at >= 0)[number - 1];
  return found?.line.includes(type) ? [found.index + 1, found.at + 1] : [];
}

/** Marks the place that an error names. Without an error, it clears the last one. */
export function showProblem(error) {
  paint(...(PLACE.exec(error?.message)?.slice(1).map(Number) ?? placeOfStep(error?.place)));
  Object.assign(find('#problem'), { hidden: !error, textContent: error?.message ?? '' });
}
