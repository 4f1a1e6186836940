import type { Model } from '../../ml/model.ts'
import { featuresOf } from '../../ml/prepare/preparation.ts'

const MOST_IMPORTANCES = 14

export interface Importance {
  readonly label: string
  readonly value: number
}

export function importancesOf(model: Model): number[] {
  return (model.attributes as { featureImportances?: number[] }).featureImportances ?? []
}

/** Indices, from that of the largest value down. */
export function ranked(values: readonly number[]): number[] {
  return [...values.keys()].toSorted((a, b) => values[b] - values[a])
}

/** The columns that the splits gain most from, and the model's description with the first of them. */
export function reliance(model: Model): { importances: Importance[]; finding: string } {
  const features = featuresOf(model.data.preparation)
  const shares = new Map<string, number>()
  importancesOf(model).forEach((share, feature) => {
    const { column } = features[feature].recipe
    if (share > 0) shares.set(column, (shares.get(column) ?? 0) + share)
  })
  const importances = Array.from(shares, ([label, value]) => ({ label, value }))
    .toSorted((a, b) => b.value - a.value)
    .slice(0, MOST_IMPORTANCES)
  const relies = importances.at(0)?.label ?? ''
  return { importances, finding: `${model.description}${relies && `, relying most on ${relies}`}.` }
}
