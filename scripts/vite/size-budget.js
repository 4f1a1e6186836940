// Fails the build if too much has to be loaded before a first picture. e2e/app/offline.spec.ts weighs the real traffic.
import { readFileSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { gzipSync } from 'node:zlib'

export const BUDGET_BYTES = 300_000

/** What each journey loads: source modules, page and worker alike, with all that they import, and plain files. */
const JOURNEYS = {
  'The first screen': {
    modules: [
      'src/app/main.tsx',
      'src/worker/main.ts',
      'src/compute/generated/first-kernels.ts',
      'src/notebook/sources/generate-table.ts',
      'src/ml/neural/mlp.ts',
      'src/notebook/pictures/network/picture.ts',
    ],
    files: ['index.html', 'icon.svg'],
  },
  'A tree widget': {
    modules: [
      'src/embed/script.ts',
      'src/embed/start.ts',
      'src/app/hosted.ts',
      'src/app/views/tree-view.tsx',
      'src/worker/main.ts',
      'src/compute/generated/first-kernels.ts',
      'src/notebook/sources/read-source.ts',
      'src/formats/delimited/read-delimited.ts',
      'src/ml/trees/decision-tree.ts',
      'src/notebook/link-to.ts',
      'src/notebook/pictures/tree.ts',
    ],
    files: ['samples/penguins.csv', 'examples/penguin-tree.coppice.json'],
  },
}

const chunks = new Map()

function filesFor({ modules, files }) {
  const found = new Set()
  for (const module of modules) {
    const holder = [...chunks.values()].find(({ sources }) => sources.includes(module))
    if (!holder) throw new Error(`The size budget names ${module}, which is not in the build.`)
    found.add(holder.fileName)
  }
  for (const file of found) for (const needed of chunks.get(file)?.needs ?? []) found.add(needed)
  return [...found, ...files]
}

export function weigh(bytes) {
  return gzipSync(bytes, { level: 9 }).length
}

/** The worker is bundled apart, so it takes this plugin too, without a `folder`. */
export function sizeBudget(folder) {
  return {
    name: 'size-budget',
    apply: 'build',
    enforce: 'post',
    generateBundle(_, bundle) {
      for (const { type, fileName, moduleIds, imports, viteMetadata } of Object.values(bundle)) {
        if (type !== 'chunk') continue
        const fonts = [...(viteMetadata?.importedAssets ?? [])].filter((name) => name.endsWith('.woff2'))
        const needs = [...imports, ...(viteMetadata?.importedCss ?? []), ...fonts]
        chunks.set(fileName, {
          fileName,
          needs,
          sources: moduleIds.map((id) => relative('.', id).replaceAll('\\', '/')),
        })
      }
    },
    writeBundle() {
      for (const [name, journey] of Object.entries(folder ? JOURNEYS : {})) {
        const sizes = filesFor(journey).map((file) => [
          basename(file),
          weigh(readFileSync(join(folder, file))),
        ])
        const total = sizes.reduce((sum, [, size]) => sum + size, 0)
        console.log(
          `${name} loads ${Math.ceil(total / 1000)} KB compressed, of ${BUDGET_BYTES / 1000} KB allowed.`,
        )
        if (total > BUDGET_BYTES)
          this.error(`${name} is over its budget:\n${sizes.map((entry) => entry.join(' ')).join('\n')}`)
      }
    },
  }
}
