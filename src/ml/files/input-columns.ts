// The columns that a model reads, as told by the model alone.
import { categoryColumn } from '../../table/column.ts'
import type { Column, ColumnType } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import type { ModelData } from '../model.ts'
import type { Recipe } from '../prepare/preparation.ts'

export interface InputColumn {
  readonly name: string
  readonly type: ColumnType
  /** Of a category, those seen in training. */
  readonly levels?: readonly string[]
}

function inputOf(recipe: Recipe): InputColumn {
  const { column: name } = recipe
  if (recipe.kind === 'number') return { name, type: recipe.isDate ? 'date' : 'number' }
  return { name, type: recipe.kind, ...('levels' in recipe && { levels: recipe.levels }) }
}

export function inputColumns({ preparation }: ModelData): InputColumn[] {
  return preparation.recipes.map(inputOf)
}

/** One row that the model accepts: each number's mean, and each category's first level. */
export function plainRow({ preparation }: ModelData): Table {
  return new Table(
    preparation.recipes.map((recipe): Column => {
      const { name, type, levels } = inputOf(recipe)
      const base = { name, role: 'feature', madeBy: recipe.madeBy } as const
      if (type === 'text') return { ...base, type, values: [''] }
      if (recipe.kind !== 'number') return { ...categoryColumn(name, [levels?.[0] ?? null]), ...base }
      return {
        ...base,
        type: recipe.isDate ? 'date' : 'number',
        values: Float64Array.of(recipe.summary.mean),
      }
    }),
  )
}
