import { createContext, use } from 'react'
import { useStore } from 'zustand'
import type { NotebookState, NotebookStore } from './store.ts'

export const NotebookContext = createContext<NotebookStore | undefined>(undefined)

export function useNotebook<Selected>(select: (state: NotebookState) => Selected): Selected {
  return useStore(use(NotebookContext)!, select)
}
