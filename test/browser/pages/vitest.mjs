// As much of vitest as the suites use, around its own matchers.
import { GLOBAL_EXPECT, JestAsymmetricMatchers, JestChaiExpect, JestExtend, setState } from '@vitest/expect';
import * as chai from 'chai';

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);

export const expect = Object.assign((...args) => chai.expect(...args), chai.expect);
globalThis[GLOBAL_EXPECT] = expect;
setState({}, expect);

const withEach = (define) =>
  Object.assign(define, {
    each: (cases) => (name, body) =>
      cases.forEach((args, index) => define(`${name} (case ${index + 1})`, () => body(...[args].flat()))),
  });

const tests = [];
export const test = withEach((name, body) => tests.push({ name, body }));
export const describe = withEach((_, body) => body());

export async function runTests() {
  const failures = [];
  for (const { name, body } of tests) {
    try {
      await body();
    } catch (error) {
      failures.push(`${name}: ${error.message}`);
    }
  }
  return { count: tests.length, failures };
}
