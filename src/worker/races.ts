// The jobs that the "This device" page times, on made-up clusters.
import type { Pacer } from '../core/pacer.ts'
import { Random } from '../core/random.ts'
import { formatNumber, formatPercent, formatScore } from '../core/words.ts'
import { trustworthiness } from '../ml/embed/trustworthiness.ts'
import { fit } from '../ml/fit.ts'
import type { FitOptions } from '../ml/fit-options.ts'
import type { Model } from '../ml/model.ts'
import { numberColumn } from '../table/column.ts'
import { spacedRows } from '../table/spaced-rows.ts'
import { Table } from '../table/table.ts'

const GROUPS = 10
const TARGET = 'group'

type Options = Pick<FitOptions, 'backend' | 'signal'>

interface Finish extends Pick<Model, 'backend' | 'warnings'> {
  /** How good the answer is, in words. It is worked out after the clock stops. */
  readonly quality: () => string | Promise<string>
}

export interface Race {
  readonly title: string
  /** At the smallest size. */
  readonly rows: number
  readonly columns: number
  run(table: Table, options: Options): Promise<Finish>
}

/** Groups that overlap about as much in any number of columns. */
export async function madeUpRows(rows: number, columns: number, pacer: Pacer): Promise<Table> {
  const random = new Random(columns)
  const groups = Float64Array.from({ length: rows }, () => random.below(GROUPS))
  const made = [numberColumn(TARGET, groups, 'target')]
  while (made.length <= columns) {
    const centres = Array.from({ length: GROUPS }, () => (4 * random.normal()) / Math.sqrt(columns))
    made.push(
      numberColumn(
        `x${made.length}`,
        groups.map((group) => centres[group] + random.normal()),
      ),
    )
    await pacer.checkpoint()
  }
  return new Table(made)
}

const finish = ({ backend, warnings }: Model, quality: Finish['quality']): Finish => ({
  backend,
  warnings,
  quality,
})

function mapRace(title: string, name: 'TSNE' | 'UMAP'): Race {
  return {
    title,
    rows: 400,
    columns: 50,
    async run(table, options) {
      const model = await fit(name, table, {
        ...options,
        params: name === 'TSNE' ? { maxIter: 300 } : { nEpochs: 100 },
      })
      const score = () => trustworthiness(table, model, { signal: options.signal })
      return finish(model, async () => `trustworthiness ${formatScore(await score())}`)
    },
  }
}

export const races: readonly Race[] = [
  {
    title: 'k-means',
    rows: 4000,
    columns: 32,
    async run(table, options) {
      const params = { nClusters: 64, init: 'random', nInit: 1, maxIter: 23, tol: 0 } as const
      const model = await fit('KMeans', table, { ...options, params })
      return finish(model, () => `inertia ${formatNumber(model.attributes.inertia)}`)
    },
  },
  {
    title: 'Nearest neighbours',
    rows: 1000,
    columns: 50,
    async run(table, options) {
      const model = await fit('KNeighborsClassifier', table, { ...options, params: { nNeighbors: 10 } })
      const asked = table.take(spacedRows(table.rowCount, table.rowCount / 2))
      const predicted = await model.predict(asked, { signal: options.signal })
      function quality(): string {
        const [given, truth] = [predicted.values('prediction'), asked.values(TARGET)]
        const right = Array.from(truth).filter((group, row) => group === given[row]).length
        return `${formatPercent(right / asked.rowCount)} right`
      }
      return { ...finish(model, quality), warnings: [...model.warnings, ...predicted.warnings] }
    },
  },
  {
    title: 'PCA',
    rows: 1000,
    columns: 256,
    async run(table, options) {
      const model = await fit('PCA', table, { ...options, params: { nComponents: 10 } })
      const share = model.attributes.explainedVarianceRatio.reduce((sum, ratio) => sum + ratio, 0)
      return finish(model, () => `${formatPercent(share)} of the variance`)
    },
  },
  mapRace('t-SNE', 'TSNE'),
  mapRace('UMAP', 'UMAP'),
  {
    title: 'Neural network',
    rows: 1000,
    columns: 128,
    async run(table, options) {
      const params = { hiddenLayerSizes: [256], batchSize: 250, maxIter: 5 }
      const model = await fit('MLPClassifier', table, { ...options, params })
      return finish(model, () => `loss ${formatNumber(model.attributes.loss ?? NaN, 3)}`)
    },
  },
]
