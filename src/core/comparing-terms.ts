// The words of a comparison of models that the engine and the page's editors share.
import type { JsonObject } from './json.ts'
import { formatNumber } from './words.ts'

export const modelFamilies = [
  { value: 'linear', label: 'Linear model' },
  { value: 'tree', label: 'Decision tree' },
  { value: 'boosting', label: 'Gradient boosting' },
  { value: 'forest', label: 'Random forest' },
  { value: 'neighbours', label: 'Nearest neighbours' },
  { value: 'extraTrees', label: 'Extra trees' },
  { value: 'svm', label: 'Support vector machine' },
  { value: 'network', label: 'Neural network' },
] as const

export type FamilyName = (typeof modelFamilies)[number]['value']

export const USUAL_MODELS: readonly FamilyName[] = ['linear', 'tree', 'boosting', 'forest', 'neighbours']
export const USUAL_SIZES: readonly number[] = [0.1, 0.2, 0.35, 0.5, 0.75, 1]

/** "Random forest", and for other settings than `usual`, "Random forest, minSamplesLeaf 5". */
export function labelFor(
  { title }: { readonly title: string },
  params: Partial<JsonObject> = {},
  usual: Partial<JsonObject> = {},
): string {
  const show = (value: unknown) =>
    typeof value === 'number' ? formatNumber(value) : JSON.stringify(value).replaceAll('"', '')
  const changes = Object.entries(params).filter(
    ([name, value]) => value !== undefined && value !== usual[name],
  )
  return [title, ...changes.map(([name, value]) => `${name} ${show(value)}`)].join(', ')
}
