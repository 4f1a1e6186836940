export const whole = (value) => Math.round(value).toLocaleString('en')
export const figure = (value) => (value < 100 ? value.toPrecision(3) : whole(value))
export const megabytes = (bytes) => (Number.isNaN(bytes) ? 'unknown' : `${whole(bytes / 1e6)} MB`)
export const judged = (target, isMet) => `${target}, ${isMet ? 'met' : 'missed'}`

/** A row is an object, with a cell under some of the headings. */
export function markdownTable(rows, headings = Object.keys(rows[0])) {
  const lines = [headings, ...rows.map((row) => headings.map((heading) => row[heading] ?? ''))]
  const widths = headings.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)))
  const rule = widths.map((width) => '-'.repeat(width))
  return lines
    .toSpliced(1, 0, rule)
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n')
}
