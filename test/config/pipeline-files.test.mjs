import { parsePipeline } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { named, refusal, run } from '../steps/support.mjs';
import { failureOf } from '../support/run.mjs';

const STEPS = ['FlattenSchema', { type: 'AddColumn', columnName: 'größe', columnValue: '1.10' }];
const FILES = {
  'a.json': '{\n"steps": ["FlattenSchema",\n{ "type": "AddColumn", "columnName": "größe", "columnValue": 1.10 }]}\n',
  'a.yml': '# Note\nsteps:\n- FlattenSchema\n- type: AddColumn\n  columnName: größe\n  columnValue: 1.10\n',
  'a.conf':
    '# Note\ntransformations: [\nFlattenSchema\n{ type = AddColumn, columnName = größe, columnValue = 1.10 }\n]\n',
};

describe.each(Object.entries(FILES))('%s', (name, text) => {
  const utf16 = (each) => Buffer.from(each, 'utf16le');

  test('is read in any encoding and with any line ends, with its name or without', async () => {
    const marked = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    const forms = [
      text,
      marked,
      text.replaceAll('\n', '\r'),
      Buffer.from(marked),
      utf16(marked),
      utf16(marked).swap16(),
      utf16(text),
      utf16(text).swap16(),
    ];
    for (const form of forms)
      for (const options of [{ name }, {}])
        expect(await parsePipeline(form, options)).toEqual({ steps: STEPS, warnings: [] });
  });

  test('is refused in a legacy code page', async () => {
    expect((await failureOf(parsePipeline(Buffer.from(text, 'latin1'), { name }))).message).toMatch(
      /^a\.\w+:\d:\d+: This is not UTF-8/,
    );
  });

  test('points at a misspelt option', async () => {
    const { code, message } = await failureOf(parsePipeline(text.replace('columnValue', 'columnValu'), { name }));
    expect(code).toBe('INVALID_OPTION');
    const [first, line, caret] = message.split('\n');
    expect(first).toMatch(/step 2 \(AddColumn\).*Did you mean `columnValue`/);
    expect(line.slice(caret.indexOf('^'))).toMatch(/^"?columnValu\b/);
  });
});

test.each([
  ['a.json', '[{"type": "Limit",}]', '1:19', 'trailing commas'],
  ['a.json', '{"type": "A",\n "type": "B"}', '2:2', 'given twice'],
  ['a.json', '[] x', '1:4', 'Expected the end'],
  ['a.json', '['.repeat(100_000), '1:402', 'may nest'],
  ['a.yaml', '- type: FilterRecrds', '1:3', 'Did you mean `FilterRecords`'],
  ['a.yaml', '- type: A\n  type: B', '2:3', 'given twice'],
  ['a.yaml', '- &a [*a]', '1:7', 'No anchor'],
  ['a.yaml', '- !custom a', '1:3', 'tag'],
  ['a.yaml', '- A\n---\n- B', '2:1', 'one YAML document'],
  ['a.yaml', '- type:\u00A0Limit\n  count: 1', '1:3', 'no-break space'],
  ['a.yaml', '', '1:1', 'no steps'],
  ['a.yaml', 'steps: none', '1:1', 'must be a list'],
  ['a.yaml', 'columnDetails:\n- outputField: a\n  inputAliases: [[]]', '3:18', 'inputAliases[0]` must be a string'],
  ['a.conf', 'stages = []', '1:1', 'no steps'],
])('%s: fault %#', async (name, text, place, words) => {
  expect(await failureOf(parsePipeline(text, { name }))).toMatchObject({
    place: `${name}:${place}`,
    message: expect.stringContaining(words),
  });
});

test("an error that needs the input gives the step's place too", async () => {
  const { steps } = await parsePipeline('- FlattenSchema\n- type: SelectColumns\n  columnNames: [b]', {
    name: 'a.yaml',
  });
  expect((await refusal(named('a'), steps)).message).toContain('The step is at a.yaml:2:3.');
});

describe('YAML', () => {
  test('keeps spellings and the order of keys', async () => {
    const { steps } = await parsePipeline(
      'type: RenameColumns\nrenameColumnMapper: { b: 007, 1: True, __proto__: 0x1F, 1.50: no }',
    );
    expect([...steps[0].renameColumnMapper.keys()]).toEqual(['b', '1', '__proto__', '1.50']);
    expect((await run(named('b', '1', '__proto__', '1.50'), steps)).names).toEqual(['007', 'True', '0x1F', 'no']);
  });

  test('follows aliases and merge keys', async () => {
    const text =
      'base: &base { type: FuzzySelect, columns: [x], matchCutoff: 0.50, preferExact: yes }\nsteps:\n- columns: [abcd]\n  <<: *base';
    expect((await run(named('ab__'), (await parsePipeline(text)).steps)).names).toEqual(['abcd']);
  });

  test('refuses aliases that multiply, and deep nesting', async () => {
    const lines = Array.from({ length: 40 }, (_, index) => `v${index + 1}: &v${index + 1} [*v${index}, *v${index}]`);
    expect((await failureOf(parsePipeline(`v0: &v0 a\n${lines.join('\n')}\nsteps: *v40`))).code).toBe('LIMIT_EXCEEDED');
    expect((await failureOf(parsePipeline('['.repeat(5000) + ']'.repeat(5000), { format: 'yaml' }))).message).toContain(
      'nest',
    );
  });
});

describe('a checkpoint', () => {
  const checkpoint = (more) =>
    parsePipeline(
      `name = shops
      data.data-request { url = "https://example.com/shops", headers { X-Key = 007 }, query-params { z = 1, 2 = b } }
      data.data-response.transformations = [FlattenSchema]
      data.${more}`,
      { name: 'a.conf' },
    );

  test.each(['{ type = JSON }', '{ type = Text, text-format = { type = JSONTextFormat } }'])(
    'with the body %s',
    async (body) => {
      const request = {
        url: 'https://example.com/shops',
        headers: [['X-Key', '007']],
        queryParameters: [
          ['z', '1'],
          ['2', 'b'],
        ],
      };
      expect(await checkpoint(`data-response.body ${body}`)).toEqual({
        steps: ['FlattenSchema'],
        checkpoint: { request },
        warnings: [],
      });
    },
  );

  test('passes over persistence, with a warning', async () => {
    const { warnings } = await checkpoint('data-response.persistence { type = FileSystem }');
    expect(warnings).toMatchObject([{ place: 'a.conf:4:7', message: expect.stringContaining('`persistence`') }]);
  });

  test.each([
    ['data-request.authentication { type = BasicAuthentication }', '`authentication`'],
    ['data-response.pagination = PageNumberBased', '`pagination`'],
    ['data-request.method = POST', 'POST'],
    ['data-request.body = "a"', '`body`'],
    ['data-response.body { type = Text, text-format.type = CSVTextFormat }', 'CSVTextFormat'],
    ['data-response.body { type = JSON, primary-data-column = items }', 'primary-data-column'],
  ])('refuses %s', async (more, name) => {
    expect(await failureOf(checkpoint(more))).toMatchObject({
      code: 'UNSUPPORTED_FEATURE',
      message: expect.stringContaining(name),
    });
  });
});
