/** The rows of a run, printed as a Markdown table. */
export class Report {
  rows = [];

  /** @param {{ work: string, ours: number, against: string, theirs: number, unit: string, ratio?: number, target?: number }} row */
  add(row) {
    this.rows.push({ ratio: row.ours / row.theirs, ...row });
  }

  get missed() {
    return this.rows.filter(({ ratio, target }) => target !== undefined && !(ratio <= target));
  }

  toString() {
    const lines = this.rows.map((row) => [
      row.work,
      `${figure(row.ours)} ${row.unit}`,
      row.against,
      `${figure(row.theirs)} ${row.unit}`,
      figure(row.ratio),
      row.target === undefined ? '' : `${row.target} ${this.missed.includes(row) ? 'MISSED' : 'met'}`,
    ]);
    const table = [['work', 'ours', 'against', 'theirs', 'ratio', 'target'], ...lines];
    const widths = table[0].map((_, column) => Math.max(...table.map((cells) => cells[column].length)));
    table.splice(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    );
    return table.map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n');
  }
}

function figure(number) {
  return number.toLocaleString('en-US', number >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: number >= 1 ? 3 : 2 });
}
