// Everything that the page can ask of the worker.
import { proxy } from 'comlink'
import type { Remote } from 'comlink'
import { CoppiceError } from '../core/errors.ts'
import type { FileReference } from '../core/file-references.ts'
import { limits } from '../core/limits.ts'
import type { ParamSchema } from '../core/params.ts'
import { sha256Of } from '../core/sha256.ts'
import { availableThreads } from '../compute/helper-thread.ts'
import { runSchema } from '../ml/fit-options.ts'
import { prepareSchema } from '../ml/prepare/options.ts'
import type { Notebook } from '../notebook/document.ts'
import { openNotebook, tooLarge } from '../notebook/gate.ts'
import type { Host } from '../notebook/host.ts'
import type { Unpacked } from '../notebook/packed-files.ts'
import { samples } from '../notebook/samples.ts'
import type { SampleInfo } from '../notebook/samples.ts'
import type { StepDeclaration } from '../notebook/step.ts'
import { knownSteps, loadSteps } from './known-steps.ts'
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

/** What a session asks of the page, which knows where the files are. */
export interface Page extends Host {
  readonly tell: Listener
}

/** An error loses its code on the way from the page. */
function missing(cause: Error): never {
  throw new CoppiceError('missing-file', cause.message, { cause })
}

async function unpack(notebook: Notebook): Promise<Unpacked> {
  if (!notebook.files) return { notebook, files: new Map() }
  return (await import('../notebook/packed-files.ts')).unpackFiles(notebook)
}

export const engineApi = {
  /** Lists at least the steps named, or without names, all. A session can run those listed before it was opened. */
  async catalogue(ops?: readonly string[]): Promise<Catalogue> {
    await loadSteps(ops)
    return {
      steps: knownSteps.map(({ declaration }) => declaration),
      samples,
      prepare: prepareSchema,
      notebook: { seed: runSchema.seed, backend: runSchema.backend },
      threads: availableThreads(),
    }
  },

  /** Settles once the lock is held, which it then is for as long as this worker lives. */
  holdLock: (name: string): Promise<void> =>
    new Promise((resolve, reject) => {
      navigator.locks.request(name, () => new Promise(() => resolve())).catch(reject)
    }),

  /** Empty for a file that is too big or cannot be opened, which gets its message from the reader, in its own cell. */
  hash: (file: Blob): Promise<string> =>
    file.size > limits.fileBytes ? Promise.resolve('') : sha256Of(file).catch(() => ''),

  download: async (address: string): Promise<File> => (await import('./bring-in.ts')).downloadFile(address),

  packFolder: async (name: string, files: readonly { path: string; file: Blob }[]): Promise<Blob> =>
    (await import('./bring-in.ts')).packPicked(name, files),

  async readNotebook(file: Blob): Promise<Unpacked> {
    if (file.size > limits.notebookBytes) throw tooLarge()
    return unpack(openNotebook(await file.text()))
  },

  readLink: async (link: string): Promise<Unpacked> =>
    unpack((await import('../notebook/link.ts')).notebookFromLink(link)),

  /** A stored notebook passes the same gate as any other. */
  checkNotebook: (stored: unknown): Notebook => openNotebook(stored),

  pack: async (unpacked: Unpacked): Promise<Notebook> =>
    (await import('../notebook/packed-files.ts')).packFiles(unpacked),

  linkTo: async (notebook: Notebook, appUrl: string): Promise<string> =>
    (await import('../notebook/link-to.ts')).linkTo(notebook, appUrl),

  device: async () => proxy((await import('./device-api.ts')).deviceApi),

  /** Called by another engine, whose folds this one then scores. */
  serveFolds: async (port: MessagePort): Promise<void> =>
    (await import('./fold-workers.ts')).serveFolds(port),

  openSession(proxied: Page, options?: SessionOptions) {
    const page = proxied as unknown as Remote<Page>
    const host = {
      sample: (fileName: string) => page.sample(fileName).catch(missing),
      file: (reference: FileReference) => page.file(reference).catch(missing),
    }
    return proxy(new Session(host, (changes, revision) => void page.tell(changes, revision), options))
  },
}

export type EngineApi = typeof engineApi
