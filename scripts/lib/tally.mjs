import { describe, stopwatch } from './steps.mjs';

/** The running score of `npm test`. Only tests count as passed; whatever else goes wrong counts as one failure. */
export class Tally {
  #passed = 0;
  #failed = 0;
  #skipped = 0;
  /** @type {string[]} */
  #failedParts = [];
  #skipsFail;
  #print;

  /** @param {{ skipsFail: boolean, print?: (line: string) => void }} options */
  constructor({ skipsFail, print = console.log }) {
    this.#skipsFail = skipsFail;
    this.#print = print;
  }

  /**
   * Does work that is no test, such as a build or a linter.
   * @param {string} title
   * @param {() => Promise<unknown>} work
   * @returns {Promise<boolean>} Whether it succeeded.
   */
  async attempt(title, work) {
    try {
      await work();
      return true;
    } catch (error) {
      this.#print(`FAIL  ${title}\n${describe(error)}\n`);
      this.#failed++;
      this.#failedParts.push(title);
      return false;
    }
  }

  /**
   * @param {string} title
   * @param {() => Promise<import('./test-runners.mjs').Results>} runTests
   */
  tests(title, runTests) {
    return this.attempt(title, async () => {
      const elapsed = stopwatch();
      const results = await runTests();
      const failed = results.failed + (this.#skipsFail ? results.skipped.length : 0);
      this.#passed += results.passed;
      this.#failed += failed;
      if (!this.#skipsFail) this.#skipped += results.skipped.length;
      if (failed > 0) this.#failedParts.push(title);

      this.#print(`${failed > 0 ? 'FAIL' : 'ok  '}  ${title}: ${results.passed} passed and ${failed} failed (${elapsed()})`);
      if (results.failed > 0) this.#print(`${results.output.trim()}\n`);
      for (const test of results.skipped) this.#print(`      skipped${this.#skipsFail ? ', which CI does not allow' : ''}: ${test}`);
    });
  }

  /** Prints the closing line, and returns the exit status. */
  close() {
    if (this.#failed > 0) this.#print(`\nFailures in: ${this.#failedParts.join('; ')}`);
    this.#print(`\n${this.#passed} passed, ${this.#failed} failed${this.#skipped > 0 ? `, ${this.#skipped} skipped` : ''}`);
    return this.#failed > 0 ? 1 : 0;
  }
}
