import { useEffect, useState } from 'react'
import type { Notebook } from '../../notebook/document.ts'
import { CellMessages } from '../cell/cell-messages.tsx'
import { useNotebook } from '../editor/context.ts'
import { linkFor } from '../share/link-for.ts'
import { faultsIn, settingsShown } from './choices.ts'
import type { WidgetChoices } from './choices.ts'
import type { LoadedSource } from './load-source.ts'
import { WidgetCell } from './widget-cell.tsx'

// While a slider moves, the link can wait.
const LINK_AFTER_MS = 150

function useLink(notebook: Notebook, { findFile, appUrl }: LoadedSource): string | undefined {
  const [link, setLink] = useState<string>()
  useEffect(() => {
    if (!appUrl) return undefined
    let isWanted = true
    // Data that is too big for a link is left out, and the app asks for it.
    const make = () => linkFor(notebook, appUrl, findFile).catch(() => linkFor(notebook, appUrl))
    const timer = setTimeout(() => void make().then((made) => isWanted && setLink(made)), LINK_AFTER_MS)
    return () => {
      isWanted = false
      clearTimeout(timer)
    }
  }, [notebook, findFile, appUrl])
  return link
}

export function Widget({ source, choices }: { source: LoadedSource; choices: WidgetChoices }) {
  const notebook = useNotebook((state) => state.notebook)
  const catalogue = useNotebook((state) => state.catalogue)
  const states = useNotebook((state) => state.states)
  const edit = useNotebook((state) => state.edit)
  const link = useLink(notebook, source)
  const graph = { notebook, catalogue }
  const shown =
    choices.cells?.flatMap((id) => notebook.cells.filter((cell) => cell.id === id)) ?? notebook.cells
  return (
    <div className="card widget-card">
      {faultsIn(graph, choices).map((fault) => (
        <p key={fault} className="message message-error" role="alert">
          {fault}
        </p>
      ))}
      {/* A hidden cell that fails or waits for consent holds up the others, and so has to speak. */}
      {notebook.cells
        .filter((cell) => !shown.includes(cell))
        .map((cell) => (
          <CellMessages key={cell.id} cell={cell} settled={states.get(cell.id)} showsWarnings={false} />
        ))}
      {shown.map((cell) => (
        <WidgetCell
          key={cell.id}
          cell={cell}
          settings={settingsShown(graph, cell, choices)}
          canFold={!choices.cells}
        />
      ))}
      <footer className="widget-footer">
        {notebook !== source.notebook && (
          <button className="quiet" onClick={() => edit(() => source.notebook)}>
            Reset
          </button>
        )}
        {link && (
          <a href={link} target="_blank" rel="noreferrer">
            Open in Coppice
          </a>
        )}
      </footer>
    </div>
  )
}
