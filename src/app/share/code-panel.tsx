import { useEffect, useState } from 'react'
import { listWords } from '../../core/words.ts'
import type { Language } from '../../export/code/languages.ts'
import type { CodePreview } from '../../worker/session.ts'
import { download } from '../download.ts'
import { useNotebook } from '../editor/context.ts'
import { titleOf } from '../editor/wiring.ts'
import { messageOf } from '../notices.tsx'
import { CopyField } from './copy-field.tsx'

const LANGUAGES: Record<Language, { readonly title: string; readonly about: string }> = {
  python: {
    title: 'Python script',
    about:
      'Uses pandas and scikit-learn. It can read a larger file with the same columns, and run on a Dask cluster with --scheduler.',
  },
  jupyter: { title: 'Jupyter notebook', about: 'The same Python, with a cell for each step.' },
  typescript: {
    title: 'TypeScript program',
    about: 'Uses the coppice-ml package, and gives the same results as this page.',
  },
}

export function CodePanel() {
  const session = useNotebook((state) => state.session)
  const notebook = useNotebook((state) => state.notebook)
  const catalogue = useNotebook((state) => state.catalogue)
  // The code is written from the cells' results, so it is written again as each one finishes.
  const progress = useNotebook(({ states }) => [...states.values()].map(({ status }) => status).join())
  const [language, setLanguage] = useState<Language>('python')
  const [made, setMade] = useState<CodePreview & { language: Language }>()
  const [failure, setFailure] = useState<string>()
  const [isPacking, setIsPacking] = useState(false)
  useEffect(() => {
    let isWanted = true
    session
      .then((remote) => remote.previewCode(language))
      .then((preview) => isWanted && setMade({ ...preview, language }))
      .catch((error: unknown) => isWanted && setFailure(messageOf(error)))
    return () => {
      isWanted = false
    }
  }, [session, language, progress])

  async function save() {
    setIsPacking(true)
    setFailure(undefined)
    try {
      const { content, extension } = await (await session).packCode(language)
      download(content, notebook.title ?? '', extension)
    } catch (error) {
      setFailure(messageOf(error))
    }
    setIsPacking(false)
  }
  const preview = made?.language === language ? made : undefined
  return (
    <>
      <div className="file-kind">
        <select
          aria-label="Language"
          value={language}
          onChange={({ target }) => setLanguage(target.value as Language)}
        >
          {Object.entries(LANGUAGES).map(([value, kind]) => (
            <option key={value} value={value}>
              {kind.title}
            </option>
          ))}
        </select>
        <button aria-label="Download the code" onClick={() => isPacking || void save()}>
          {isPacking ? 'Packing…' : 'Download'}
        </button>
      </div>
      <p className="muted">
        {LANGUAGES[language].about}
        {preview &&
          preview.fileNames.length > 0 &&
          ` The download holds your data too, as ${listWords(preview.fileNames, 'and', 3)}.`}
      </p>
      {preview && preview.differences.length > 0 && (
        <section className="message code-differences" aria-label="Differences from the notebook">
          <strong>Not quite as in the notebook</strong>
          <ul>
            {preview.differences.map(({ cell, message }) => (
              <li key={cell + message}>
                <b>{titleOf({ notebook, catalogue }, cell)}:</b> {message}
              </li>
            ))}
          </ul>
        </section>
      )}
      <div className="code-preview">
        <CopyField label="Code" text={preview?.code} rows={14} />
      </div>
      {failure && (
        <p className="message message-error" role="alert">
          {failure}
        </p>
      )}
    </>
  )
}
