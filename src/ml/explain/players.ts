// Who gets the credit for each prepared feature.
import { placesWhere } from '../../core/places.ts'
import { featuresOf } from '../prepare/preparation.ts'
import type { Features, Preparation } from '../prepare/preparation.ts'
import type { TextFeatures } from '../text/recipe.ts'

export interface Players {
  /** The table's own columns, any features that are made of several, and any words that are told apart. */
  readonly names: readonly string[]
  /** For each prepared feature, its player. */
  readonly playerOf: Int32Array
  /** For each player, an index into `names`. Only the lesser words of a text share one. */
  readonly nameOf: Int32Array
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

function ownersOf(preparation: Preparation): string[] {
  const { recipes, mixers, flagged } = preparation
  const owners = featuresOf(preparation).map(({ source }) => source)
  flagged.forEach((column, index) => (owners[owners.length - flagged.length + index] = column))
  const firstNumber = recipes.find(({ kind }) => kind === 'number')
  if (mixers.length > 0 && firstNumber) {
    const start = owners.indexOf(firstNumber.column)
    mixedOwners(preparation).forEach((owner, index) => (owners[start + index] = owner))
  }
  return owners
}

/** The terms that the most rows have. */
function commonest({ values, recipe }: TextFeatures, count: number): Set<number> {
  const rows = new Int32Array(recipe.terms.length)
  for (const term of values.columns) rows[term]++
  const present = placesWhere(rows.length, (term) => rows[term] > 0)
  return new Set(present.toSorted((a, b) => rows[b] - rows[a]).subarray(0, count))
}

export const OTHER_WORDS = ': other words'

export function wordName({ recipe }: TextFeatures, term: number, textCount: number): string {
  return `${textCount > 1 ? `${recipe.column}: ` : ''}“${recipe.terms[term]}”`
}

/** With `words`, every term of a text plays by itself, and that many of each text are also named. */
export function playersOf(preparation: Preparation, { texts = [] }: Features, words: number): Players {
  const owners = ownersOf(preparation)
  const keys: (string | number)[] = [...owners]
  for (const text of words > 0 ? texts : []) {
    const { column, terms } = text.recipe
    const named = commonest(text, words)
    terms.forEach((_, index) => {
      keys[text.first + index] = text.first + index
      owners[text.first + index] = named.has(index)
        ? wordName(text, index, texts.length)
        : column + OTHER_WORDS
    })
  }
  const placesOf = <Item>(items: readonly Item[]) =>
    new Map([...new Set(items)].map((item, place) => [item, place]))
  const [players, names] = [placesOf(keys), placesOf(owners)]
  const playerOf = Int32Array.from(keys, (key) => players.get(key)!)
  const nameOf = new Int32Array(players.size)
  playerOf.forEach((player, feature) => (nameOf[player] = names.get(owners[feature])!))
  return { names: [...names.keys()], playerOf, nameOf }
}
