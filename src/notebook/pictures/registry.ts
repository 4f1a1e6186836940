import { firstPictures } from './first-pictures.ts'
import type { ModelSource, ResultSource } from './source.ts'

const offer = () => import('./words/offer.ts')

/** Pictures of a model at one frame of its training, by the name in the algorithm's declaration. */
export const modelPictures = {
  ...firstPictures,
  surface: async () => (await import('./surface.ts')).surfacePicture,
  support: async () => (await offer()).withWords((await import('./support.ts')).supportPicture),
  linear: async () => (await offer()).withWords((await import('./linear/picture.ts')).linearPicture),
  bayes: async () => (await offer()).withWords((await import('./bells.ts')).bellsPicture),
  topics: async () => (await import('./words/topics.ts')).topicsPicture,
  forest: async () => (await import('./forest.ts')).forestPicture,
  clusters: async () => (await import('./clusters.ts')).clustersPicture,
  density: async () => (await import('./density.ts')).densityPicture,
  condensed: async () => (await import('./condensed.ts')).condensedPicture,
  dendrogram: async () => (await import('./dendrogram.ts')).dendrogramPicture,
  outliers: async () => (await import('./outliers.ts')).outliersPicture,
  mixture: async () => (await import('./mixture.ts')).mixturePicture,
  spectral: async () => (await import('./spectral.ts')).spectralPicture,
  components: async () => (await import('./components.ts')).componentsPicture,
  neighbours: async () => (await import('./neighbours.ts')).neighboursPicture,
  doubt: async () => (await import('./variants/doubt.ts')).doubtPicture,
  experts: async () => (await import('./variants/experts.ts')).expertsPicture,
  map: async () => (await import('./map.ts')).mapPicture,
} satisfies Record<string, () => Promise<(source: ModelSource<never>) => unknown>>

// Charts have several names, as each name has its own height on the page.
const chart = async () => (await import('./chart.ts')).chartPicture
const comparing = async () => (await import('./comparing/picture.ts')).comparingPicture

/** Pictures of any other step's result. */
export const resultPictures = {
  table: async () => (await import('./table.ts')).tablePicture,
  profile: async () => (await import('./profile.ts')).profilePicture,
  plot: chart,
  bands: chart,
  pairs: chart,
  folds: comparing,
  leaderboard: comparing,
  scoreCurve: comparing,
  generated: async () => (await import('./made-up.ts')).generatedPicture,
  canvas: async () => (await import('./made-up.ts')).canvasPicture,
  savedModel: async () => (await import('./saved-model.ts')).savedModelPicture,
  split: async () => (await import('./split.ts')).splitPicture,
  transformation: async () => (await import('./transformation.ts')).transformationPicture,
  graph: async () => (await import('./graphs/picture.ts')).graphPicture,
  tour: async () => (await import('./tour.ts')).tourPicture,
  keyTrees: async () => (await import('./search-trees.ts')).keyTreesPicture,
  boxTree: async () => (await import('./search-trees.ts')).boxTreePicture,
  sweep: async () => (await import('./sweep.ts')).sweepPicture,
  race: chart,
  forecast: async () => (await import('./forecast.ts')).forecastPicture,
  study: async () => (await import('./study.ts')).studyPicture,
  explanation: async () => (await import('./explaining/picture.ts')).explanationPicture,
  updating: async () => (await import('./updating/picture.ts')).updatingPicture,
  rules: async () => (await import('./rules.ts')).rulesPicture,
  wordCounts: async () => (await import('./words/counts.ts')).wordCountsPicture,
  similar: async () => (await import('./words/documents.ts')).similarPicture,
  summary: async () => (await import('./words/documents.ts')).summaryPicture,
  evaluation: async () => (await import('./evaluation.ts')).evaluationPicture,
} satisfies Record<string, () => Promise<(source: ResultSource<never>) => unknown>>

type Loaders = typeof modelPictures & typeof resultPictures

export type Picture = Awaited<ReturnType<Awaited<ReturnType<Loaders[keyof Loaders]>>>>
