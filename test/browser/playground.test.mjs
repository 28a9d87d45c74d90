import { readTable, toRows } from 'flinthead';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SAMPLES } from '../../playground/app/samples.js';
import { servePlayground } from '../../playground/site.mjs';
import { withChromium } from './support.mjs';

const MARKUP = '<img src=x><b>bold</b>';
const CSV = `<i>name</i>,amount\n${MARKUP},30\nsmall,2\n=1+1,40\nodd,many\n`;
const PIPELINE = `- type: CastColumns
  columnDataTypeMapper: { amount: int }
- type: FilterRecords
  filterCondition: amount > 20
`;

const visit = withChromium();
let site;
beforeAll(async () => void (site = await servePlayground(0)));
afterAll(() => site.close());

const shows = (page, selector, text) => expect.poll(() => page.textContent(selector)).toContain(text);

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

async function download(page, format) {
  await page.selectOption('#format', format);
  const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

test('from a dropped file, past three errors, to the download', async () => {
  const page = await visit(site.url);
  const requests = [];
  page.on('request', (request) => requests.push(request));
  await drop(page, 'feed.csv', CSV);
  await shows(page, '#input h2', 'feed.csv · 4 rows');

  await page.fill('#text', PIPELINE.replace('filterCondition', 'filterConditon'));
  await shows(page, '#problem', 'Did you mean `filterCondition`');
  expect(await page.textContent('#lines .faulty')).toContain('filterConditon');
  await page.fill('#text', PIPELINE.replace('amount >', 'amont >'));
  await shows(page, '#problem', 'Did you mean `amount`');
  expect(await page.textContent('#lines .faulty')).toContain('FilterRecords');
  expect(await page.isDisabled('#download')).toBe(true);

  await page.fill('#text', PIPELINE);
  await page.check('#ansi');
  await shows(page, '#problem', "'many'");
  expect(await page.textContent('#lines .faulty')).toContain('CastColumns');
  await page.uncheck('#ansi');
  await shows(page, '#report', '4 rows in, 2 out');
  await shows(page, '#report', 'many');
  await shows(page, '#stages', '2. FilterRecords');
  expect(await page.isHidden('#problem')).toBe(true);
  expect(await page.locator('#input th small').allTextContents()).toEqual(['string', 'string']);
  expect(await page.locator('#output th').allTextContents()).toEqual(['<i>name</i>string', 'amountint']);
  expect(await page.locator('#output td').allTextContents()).toEqual([MARKUP, '30', '=1+1', '40']);
  expect(await page.locator('main :is(img, b, i)').count()).toBe(0);

  const csv = await download(page, 'CSV');
  expect([csv.name, String(csv.bytes)]).toEqual(['feed-result.csv', `<i>name</i>,amount\n${MARKUP},30\n=1+1,40\n`]);
  expect(String((await download(page, 'CSV for Excel')).bytes)).toContain("'=1+1");
  const parquet = await readTable((await download(page, 'Parquet')).bytes);
  expect(toRows(parquet).map(({ amount }) => amount)).toEqual([30, 40]);
  const sent = requests.map((request) => `${request.method()} ${request.url()}`);
  expect(sent.filter((line) => !/^GET (blob:.*|.*\/(app\/[\w-]+\.js|icon\.svg))$/.test(line))).toEqual([]);
});

test('a file that cannot be read says why', async () => {
  const page = await visit(site.url);
  await drop(page, 'feed.json', '[{"a": 1}, {"a": ]');
  await shows(page, '#input h2', 'could not be read');
  expect(await page.textContent('#input .note')).toContain('feed.json');
});

test('every sample runs, and the race agrees with Arquero or names the step that it lacks', async () => {
  const RACES = {
    Orders: /× (faster|slower)/,
    Flights: /× (faster|slower)/,
    Airports: /no Arquero version of TimeZone/,
    Earthquakes: /no Arquero version/,
  };
  const page = await visit(site.url);
  for (const name of Object.keys(SAMPLES)) {
    await page.getByRole('button', { name }).click();
    await shows(page, '#input h2', name.toLowerCase());
    await page.click('#start-race');
    await expect.poll(() => page.textContent('#race .scroll')).toMatch(RACES[name]);
  }
});
