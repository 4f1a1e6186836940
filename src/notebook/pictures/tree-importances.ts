import type { Model } from '../../ml/model.ts'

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

/** The features that the splits gain most from, and the model's description with the first of them. */
export function reliance(model: Model): { importances: Importance[]; finding: string } {
  const weights = importancesOf(model)
  const importances = ranked(weights)
    .filter((feature, rank) => rank < MOST_IMPORTANCES && weights[feature] > 0)
    .map((feature) => ({ label: model.attributes.featureNames[feature], value: weights[feature] }))
  const relies = importances.at(0)?.label ?? ''
  return { importances, finding: `${model.description}${relies && `, relying most on ${relies}`}.` }
}
