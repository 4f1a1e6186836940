import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { currentAddress } from './address.ts'
import { App } from './app.tsx'
import { boot } from './boot.ts'
import { setSurroundings } from './engine.ts'
import { hosted } from './hosted.ts'
import { addedStyles } from './lazy-styles.ts'
import { attempt } from './notices.tsx'
import './styles/index.css'

const container = document.querySelector<HTMLElement>('#app')!
const address = currentAddress()
setSurroundings(hosted)

if (address.kind === 'frame') {
  void import('./widget/frame.ts').then(({ fillFrame }) => fillFrame(container, address.settings))
} else {
  document.adoptedStyleSheets = [addedStyles(null)]
  void attempt(boot)
  createRoot(container).render(
    <StrictMode>
      <App />
    </StrictMode>,
  )
}
