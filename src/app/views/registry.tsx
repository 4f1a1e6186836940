import { lazy, memo } from 'react'
import type { ComponentType } from 'react'
import type { Picture } from '../../notebook/pictures/registry.ts'
import type { ViewProps } from './view-props.ts'

const documents = () => import('./words/documents-view.tsx')
const charts = () => import('./chart-views.tsx')

const views: { [Shown in Picture as Shown['kind']]: ComponentType<ViewProps<Shown>> } = {
  table: lazy(() => import('./table-view.tsx')),
  histogram: lazy(async () => ({ default: (await charts()).HistogramView })),
  boxes: lazy(async () => ({ default: (await charts()).BoxView })),
  bars: lazy(async () => ({ default: (await charts()).BarView })),
  scatter: lazy(async () => ({ default: (await charts()).ScatterView })),
  scatterMatrix: lazy(async () => ({ default: (await charts()).ScatterMatrixView })),
  correlation: lazy(async () => ({ default: (await charts()).CorrelationView })),
  generated: lazy(() => import('./generated-view.tsx')),
  canvas: lazy(() => import('./canvas-view.tsx')),
  folds: lazy(() => import('./comparing/folds-view.tsx')),
  leaderboard: lazy(() => import('./comparing/leaderboard-view.tsx')),
  scoreCurve: lazy(() => import('./comparing/curve-view.tsx')),
  savedModel: lazy(() => import('./saved-model-view.tsx')),
  split: lazy(() => import('./split-view.tsx')),
  surface: lazy(() => import('./surface-view.tsx')),
  support: lazy(() => import('./support-view.tsx')),
  tree: lazy(() => import('./tree-view.tsx')),
  linear: lazy(() => import('./linear-view.tsx')),
  forest: lazy(() => import('./forest-view.tsx')),
  clusters: lazy(() => import('./clusters-view.tsx')),
  density: lazy(() => import('./density-view.tsx')),
  condensed: lazy(() => import('./condensed-view.tsx')),
  dendrogram: lazy(() => import('./dendrogram-view.tsx')),
  outliers: lazy(() => import('./outliers-view.tsx')),
  mixture: lazy(() => import('./mixture-view.tsx')),
  spectral: lazy(() => import('./curve-panes.tsx')),
  graph: lazy(() => import('./graphs/graph-view.tsx')),
  tour: lazy(() => import('./tour-view.tsx')),
  keyTrees: lazy(() => import('./search-trees/key-trees-view.tsx')),
  boxTree: lazy(() => import('./search-trees/box-tree-view.tsx')),
  sweep: lazy(() => import('./sweep-view.tsx')),
  components: lazy(() => import('./components-view.tsx')),
  neighbours: lazy(() => import('./neighbours-view.tsx')),
  doubt: lazy(() => import('./variants/doubt-view.tsx')),
  experts: lazy(() => import('./variants/experts-view.tsx')),
  map: lazy(() => import('./map-view.tsx')),
  network: lazy(() => import('./network-view.tsx')),
  transformation: lazy(() => import('./transformation-view.tsx')),
  race: lazy(() => import('./race-view.tsx')),
  forecast: lazy(() => import('./forecast/forecast-view.tsx')),
  study: lazy(() => import('./study-view.tsx')),
  explanation: lazy(() => import('./explaining/explanation-view.tsx')),
  updating: lazy(() => import('./updating-view.tsx')),
  rules: lazy(() => import('./rules-view.tsx')),
  bells: lazy(() => import('./bells-view.tsx')),
  words: lazy(() => import('./words/words-view.tsx')),
  wordCounts: lazy(() => import('./words/counts-view.tsx')),
  topics: lazy(() => import('./words/topics-view.tsx')),
  similar: lazy(async () => ({ default: (await documents()).SimilarView })),
  summary: lazy(async () => ({ default: (await documents()).SummaryView })),
  evaluation: lazy(() => import('./evaluation-view.tsx')),
}

export const PictureView = memo(function PictureView(props: ViewProps) {
  const View = views[props.picture.kind] as ComponentType<ViewProps>
  return <View {...props} />
})
