// Everything that the page can ask of the worker.
import { proxy } from 'comlink'
import { limits } from '../core/limits.ts'
import type { ParamSchema } from '../core/params.ts'
import { availableThreads } from '../compute/helper-thread.ts'
import { runSchema } from '../ml/fit-options.ts'
import { prepareSchema } from '../ml/prepare/options.ts'
import type { Notebook } from '../notebook/document.ts'
import { openNotebook, tooLarge } from '../notebook/gate.ts'
import { sha256Of } from '../notebook/host.ts'
import type { FileReference, Host } from '../notebook/host.ts'
import { samples, samplesAt } from '../notebook/samples.ts'
import type { SampleInfo } from '../notebook/samples.ts'
import type { StepDeclaration } from '../notebook/step.ts'
import { steps } from '../notebook/steps/registry.ts'
import { Session } from './session.ts'
import type { Listener, SessionOptions } from './session.ts'

/** The declarations from which the page builds its menus and forms. */
export interface Catalogue {
  readonly steps: readonly StepDeclaration[]
  readonly samples: readonly SampleInfo[]
  readonly prepare: ParamSchema
  readonly notebook: ParamSchema
  readonly threads: number
}

const files: (FileReference & { blob: Blob })[] = []

function hostAt(appUrl: string): Host {
  return {
    sample: samplesAt(new URL('samples/', appUrl)),
    file: ({ name, sha256 }) =>
      Promise.resolve(files.findLast((file) => (sha256 ? file.sha256 === sha256 : file.name === name))?.blob),
  }
}

export const engineApi = {
  catalogue: (): Catalogue => ({
    steps: steps.map(({ declaration }) => declaration),
    samples,
    prepare: prepareSchema,
    notebook: { seed: runSchema.seed, backend: runSchema.backend },
    threads: availableThreads(),
  }),

  /** Keeps a file for `File` cells, and returns the parameters that refer to it. */
  async addFile(file: File): Promise<FileReference> {
    // A file that is too big, or cannot be opened, gets its message from the reader, in its own cell.
    const sha256 = file.size > limits.fileBytes ? '' : await sha256Of(file).catch(() => '')
    files.push({ name: file.name, sha256, blob: file })
    return { name: file.name, sha256 }
  },

  async readNotebook(file: Blob): Promise<Notebook> {
    if (file.size > limits.notebookBytes) throw tooLarge()
    return openNotebook(await file.text())
  },

  readLink: async (link: string): Promise<Notebook> =>
    (await import('../notebook/link.ts')).notebookFromLink(link),

  openSession: (appUrl: string, listener: Listener, options?: SessionOptions) =>
    proxy(new Session(hostAt(appUrl), listener, options)),
}

export type EngineApi = typeof engineApi
