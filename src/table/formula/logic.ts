// Comparisons and choices. As in SQL, comparing with a missing value gives neither true nor false, but missing.
import { areTexts, eachRow, isAbsent, mapNumbers } from './values.ts'
import type { Operation } from './values.ts'

/** Takes the results for when the left side is below, equal to and above the right. */
function comparison(below: number, equal: number, above: number): Operation {
  return (args) => {
    const sides = args.alike()
    if (!areTexts(sides)) {
      return mapNumbers('boolean', [sides[0].read, sides[1].read], (a, b) => {
        if (a === b) return equal
        return a < b ? below : above
      })
    }
    return {
      type: 'boolean',
      read(from, to) {
        const [left, right] = sides.map(({ read }) => read(from, to))
        const truths = new Float64Array(to - from)
        for (let at = 0; at < truths.length; at++) {
          const a = left[at]
          const b = right[at]
          if (a === null || b === null) truths[at] = NaN
          else if (a === b) truths[at] = equal
          else truths[at] = below === above || a < b ? below : above
        }
        return truths
      },
    }
  }
}

/** One `decisive` argument settles it, even if another is missing. */
function connective(decisive: 0 | 1): Operation {
  return (args) => {
    const inputs = Array.from({ length: args.count }, (_, index) => args.as('boolean', index))
    return {
      type: 'boolean',
      read(from, to) {
        const truths = new Float64Array(to - from).fill(1 - decisive)
        for (const read of inputs) {
          const next = read(from, to)
          for (let at = 0; at < next.length; at++) {
            if (truths[at] !== decisive && next[at] !== 1 - decisive) truths[at] = next[at]
          }
        }
        return truths
      },
    }
  }
}

export const logic = {
  '==': comparison(0, 1, 0),
  '!=': comparison(1, 0, 1),
  '<': comparison(1, 0, 0),
  '<=': comparison(1, 1, 0),
  '>': comparison(0, 0, 1),
  '>=': comparison(0, 1, 1),
  and: connective(0),
  or: connective(1),
  not: (args) => mapNumbers('boolean', [args.as('boolean', 0)], (truth) => 1 - truth),
  if(args) {
    const test = { read: args.as('boolean', 0) }
    const branches = args.alike(1)
    const missing = areTexts(branches) ? null : NaN
    return eachRow(branches[0].type, [test, ...branches], (blocks, at) =>
      Number.isNaN(blocks[0][at]) ? missing : blocks[blocks[0][at] ? 1 : 2][at],
    )
  },
  isMissing: (args) => eachRow('boolean', args.alike(), (blocks, at) => Number(isAbsent(blocks[0][at]))),
  coalesce(args) {
    const choices = args.alike()
    return eachRow(
      choices[0].type,
      choices,
      (blocks, at) => (blocks.find((block) => !isAbsent(block[at])) ?? blocks[0])[at],
    )
  },
  oneOf: (args) =>
    eachRow('boolean', args.alike(), (blocks, at) =>
      isAbsent(blocks[0][at])
        ? NaN
        : Number(blocks.some((block, index) => index > 0 && block[at] === blocks[0][at])),
    ),
} satisfies Record<string, Operation>
