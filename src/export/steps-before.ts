import type { Recipe } from '../ml/prepare/preparation.ts'
import { algorithmOf } from '../ml/prepare/provenance.ts'

/** The algorithms that a model's training columns had been through, and that no export of it includes. */
export function stepsBefore(recipes: readonly Recipe[]): string[] {
  return [...new Set(recipes.flatMap(({ madeBy = [] }) => madeBy.map(algorithmOf)))]
}
