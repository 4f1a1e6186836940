import { CoppiceError } from '../core/errors.ts'
import { ownValue } from '../core/json.ts'
import { sha256Of } from '../core/sha256.ts'
import { listWords, quote } from '../core/words.ts'
import { reportOn } from './cell-report.ts'
import type { CellReport } from './cell-report.ts'
import type { Notebook } from './document.ts'
import { Evaluator } from './evaluator.ts'
import { openNotebook } from './gate.ts'
import type { Host } from './host.ts'
import { isLink, notebookFromLink } from './link.ts'
import { unpackFiles } from './packed-files.ts'
import { samplesAt } from './samples.ts'
import type { Step } from './step.ts'
import { steps } from './steps/registry.ts'

type Content = Blob | Uint8Array | ArrayBuffer | string

export interface RunNotebookOptions {
  /** The contents of the notebook's `File` cells: by name, or from a function of the name. */
  readonly files?: Readonly<Record<string, Content>> | ((name: string) => Promise<Content | undefined>)
  /** The folder of sample files. Default: the one in this package, which a bundler does not copy. */
  readonly samples?: string | URL
  readonly threads?: number
  readonly signal?: AbortSignal
}

export interface NotebookReport {
  readonly cells: Record<string, CellReport>
}

// Held in a variable so that bundlers do not take it for an asset of theirs.
const PACKAGED_SAMPLES = '../../app/samples/'

function hostFor({ files, samples }: RunNotebookOptions, carried: ReadonlyMap<string, Blob>): Host {
  const folder = () =>
    samples === undefined
      ? new URL(PACKAGED_SAMPLES, import.meta.url)
      : new URL(String(samples).replace(/\/?$/, '/'), globalThis.location?.href ?? 'file:///')
  return {
    sample: (fileName) => samplesAt(folder())(fileName),
    async file({ name, sha256 }) {
      if (carried.has(sha256)) return carried.get(sha256)
      const content = typeof files === 'function' ? await files(name) : ownValue(files, name)
      if (content === undefined) return undefined
      const blob = content instanceof Blob ? content : new Blob([content as BlobPart])
      if (sha256 === '' || sha256 === (await sha256Of(blob))) return blob
      throw new CoppiceError(
        'missing-file',
        `${quote(name)} is not the file that the notebook was made with: its SHA-256 differs. Remove "sha256" to use it anyway.`,
      )
    },
  }
}

/** Runs a notebook, given as an object, JSON text or a link. A cell that fails is reported, not thrown. */
export async function runNotebook(
  source: Notebook | string,
  options: RunNotebookOptions = {},
): Promise<NotebookReport> {
  return (await evaluateNotebook(source, options)).report
}

/** The same, with a way to each cell's run, tables and model. */
export async function evaluateNotebook(
  source: Notebook | string,
  options: RunNotebookOptions,
  moreSteps: readonly Step[] = [],
) {
  const { notebook, files } = await unpackFiles(
    typeof source === 'string' && isLink(source) ? notebookFromLink(source) : openNotebook(source),
  )
  const { threads, signal } = options
  let wake = () => {}
  const host = hostFor(options, files)
  const evaluator = new Evaluator({ host, threads, steps: [...steps, ...moreSteps] }, () => wake())
  const onAbort = () => wake()
  signal?.addEventListener('abort', onAbort)
  evaluator.update(notebook)
  while (evaluator.isBusy && !signal?.aborted) await new Promise<void>((resolve) => (wake = resolve))
  signal?.removeEventListener('abort', onAbort)
  if (signal?.aborted) {
    evaluator.update({ ...notebook, cells: [] })
    throw new CoppiceError('cancelled', 'The notebook was cancelled.', { cause: signal.reason })
  }
  const ids = notebook.cells.map(({ id }) => id)
  const report: NotebookReport = {
    cells: Object.fromEntries(ids.map((id) => [id, reportOn(evaluator.cells.get(id)!)])),
  }
  const outputsOf = (id: string) => {
    if (ids.includes(id)) return evaluator.runOf(id)?.result?.outputs ?? {}
    throw new CoppiceError(
      'invalid-input',
      `There is no cell ${quote(id)}. There are ${listWords(ids.map(quote))}.`,
    )
  }
  return { notebook, host, cells: evaluator.cells, report, outputsOf }
}
