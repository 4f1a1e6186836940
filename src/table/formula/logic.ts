// Comparisons and choices. As in SQL, comparing with a missing value gives neither true nor false, but missing.
import { areTexts, eachRow, isAbsent, mapCells, mapNumbers } from './values.ts'
import type { Operation } from './values.ts'

function comparison(holds: (a: number | string, b: number | string) => boolean): Operation {
  return (args) => {
    const sides = args.alike()
    return areTexts(sides)
      ? mapCells<[string, string]>('boolean', [sides[0].read, sides[1].read], holds)
      : mapNumbers('boolean', [sides[0].read, sides[1].read], (a, b) => Number(holds(a, b)))
  }
}

/** One `decisive` argument settles it, even if another is missing. */
function connective(decisive: 0 | 1): Operation {
  return (args) => {
    const inputs = Array.from({ length: args.count }, (_, index) => ({ read: args.as('boolean', index) }))
    return eachRow('boolean', inputs, (blocks, at) => {
      let result = 1 - decisive
      for (const block of blocks) {
        if (block[at] === decisive) return decisive
        if (Number.isNaN(block[at])) result = NaN
      }
      return result
    })
  }
}

export const logic = {
  '==': comparison((a, b) => a === b),
  '!=': comparison((a, b) => a !== b),
  '<': comparison((a, b) => a < b),
  '<=': comparison((a, b) => a <= b),
  '>': comparison((a, b) => a > b),
  '>=': comparison((a, b) => a >= b),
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
