import { CoppiceError } from '../../core/errors.ts'
import { ownValue } from '../../core/json.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Notebook } from '../../notebook/document.ts'
import { evaluateNotebook } from '../../notebook/run-notebook.ts'
import type { RunNotebookOptions } from '../../notebook/run-notebook.ts'
import type { CodeExport } from './cells.ts'
import { languages, withDataWritten } from './languages.ts'
import type { Language } from './languages.ts'

/** Runs a notebook, given as `runNotebook` takes it, and writes it as code. */
export async function exportNotebook(
  source: Notebook | string,
  language: Language,
  options: RunNotebookOptions = {},
): Promise<CodeExport> {
  if (!ownValue(languages, language)) {
    const offer = listWords(Object.keys(languages).map(quote), 'or')
    throw new CoppiceError('invalid-parameter', `A notebook is exported as ${offer}; got ${quote(language)}.`)
  }
  const { notebook, cells, host } = await evaluateNotebook(source, options)
  return withDataWritten(await languages[language].write({ notebook, cells }, host))
}
