// Who gets the credit for each prepared feature.
import { featuresOf } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'

export interface Players {
  /** The table's own columns, and any features that are made of several. */
  readonly names: readonly string[]
  /** For each prepared feature, an index into `names`. */
  readonly playerOf: Int32Array
}

/** A power belongs to its column. A product, or a whitened or normalised feature, belongs to no one column. */
function mixedOwners({ recipes, mixers }: Preparation): string[] {
  const numbers = recipes.filter(({ kind }) => kind === 'number').map(({ column }) => column)
  const [only] = mixers
  if (mixers.length > 1 || only.kind !== 'polynomial')
    return mixers.at(-1)!.names.map((name) => `prepared ${name}`)
  return only.terms.map(
    (term) => [...new Set(term)].map((column) => numbers[column]).join(' × ') || 'constant',
  )
}

export function playersOf(preparation: Preparation): Players {
  const { recipes, mixers, flagged } = preparation
  const owners = featuresOf(preparation).map(({ source }) => source)
  flagged.forEach((column, index) => (owners[owners.length - flagged.length + index] = column))
  const firstNumber = recipes.find(({ kind }) => kind === 'number')
  if (mixers.length > 0 && firstNumber) {
    const start = owners.indexOf(firstNumber.column)
    mixedOwners(preparation).forEach((owner, index) => (owners[start + index] = owner))
  }
  const names = [...new Set(owners)]
  const places = new Map(names.map((name, index) => [name, index]))
  return { names, playerOf: Int32Array.from(owners, (owner) => places.get(owner)!) }
}
