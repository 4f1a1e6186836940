// What a transformer makes of a table: its new columns in the places of those it read, and the others as they were.
import { gather, MISSING_CODE } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { labelsOf } from '../../table/labels.ts'
import { freeName } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { withLevel } from './encoding.ts'
import { featuresOf } from './preparation.ts'
import type { Feature, Preparation } from './preparation.ts'

/** Unlike a code, a label can be one that training did not have. */
function filledLabels(column: Column, fill: string): Column {
  const { labels, codes } = labelsOf(column)
  const given = labels.map(String)
  const levels = codes.includes(MISSING_CODE) ? withLevel(given, fill) : given
  const codeOf = new Map(levels.map((level, code) => [level, code]))
  const renumbered = given.map((level) => codeOf.get(level)!)
  const filled = gather(renumbered, codes, new Int32Array(codes.length), levels.indexOf(fill))
  return { name: column.name, type: 'category', role: 'feature', levels, codes: filled }
}

/** A vectoriser's preparation, as far as naming the terms that are shown needs it. */
function narrowed(preparation: Preparation, shown: Int32Array): Preparation {
  let end = 0
  const recipes = preparation.recipes.map((recipe) => {
    if (recipe.kind !== 'text') return recipe
    const first = end
    end += recipe.terms.length
    const own = shown.filter((feature) => feature >= first && feature < end)
    return { ...recipe, terms: Array.from(own, (feature) => recipe.terms[feature - first]) }
  })
  return { ...preparation, recipes }
}

/** `values` has an array for each feature, or each that is `shown`, and `madeBy` is stamped on the new columns. */
export function transformedColumns(
  table: Table,
  { preparation, shown }: { readonly preparation: Preparation; readonly shown?: Int32Array },
  values: readonly Float64Array[],
  madeBy: readonly string[],
): Column[] {
  const recipes = new Map(preparation.recipes.map((recipe) => [recipe.column, recipe]))
  function columnOf({ name, source, recipe, codeNames }: Feature, index: number): Column {
    const own = recipes.get(source)!
    if (codeNames && own.kind === 'category' && own.encoding === 'codes')
      return filledLabels(table.column(source), own.fill!)
    // A date that has only been filled is still a date.
    const isDate = recipe.kind === 'number' && recipe.isDate && own.fill !== null
    return { name, type: isDate ? 'date' : 'number', role: 'feature', values: values[index] }
  }

  const taken = new Set(table.columns.map(({ name }) => name).filter((name) => !recipes.has(name)))
  const replacements = new Map(preparation.recipes.map(({ column }): [string, Column[]] => [column, []]))
  for (const [index, feature] of featuresOf(shown ? narrowed(preparation, shown) : preparation).entries()) {
    const name = freeName(feature.name, (wanted) => taken.has(wanted))
    taken.add(name)
    const role = table.has(name) && table.column(name).role === 'target' ? 'target' : 'feature'
    replacements.get(feature.source)!.push({ ...columnOf(feature, index), name, role, madeBy })
  }
  return table.data.flatMap((column) => replacements.get(column.name) ?? [column])
}
