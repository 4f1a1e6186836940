// <coppice-notebook src cells controls theme app>. Nothing else is loaded until one is scrolled into view.
import { sizeFrames } from '../app/widget/frame-height.ts'
import { whenVisible } from '../app/widget/when-visible.ts'
import type { Surroundings } from '../app/engine.ts'

const TAG = 'coppice-notebook'
// Until it starts it has about a tree's height, so that the page jumps little and those below stay out of view.
const PLACEHOLDER =
  ':host { display: block } :host([hidden]) { display: none } .widget:empty { height: 640px }'

function elementClass(loadSurroundings: () => Promise<Surroundings>): CustomElementConstructor {
  const placeholder = new CSSStyleSheet()
  placeholder.replaceSync(PLACEHOLDER)

  return class CoppiceNotebook extends HTMLElement {
    static readonly observedAttributes = ['src', 'cells', 'controls', 'app', 'theme']
    readonly #shadow = this.attachShadow({ mode: 'open' })
    #life: AbortController | undefined
    #stylesFor: ((theme: string | null) => CSSStyleSheet) | undefined

    connectedCallback(): void {
      if (!this.#life) void this.#start()
    }

    disconnectedCallback(): void {
      // One that is being moved is back before this runs, and keeps its state.
      queueMicrotask(() => this.isConnected || this.#stop())
    }

    attributeChangedCallback(name: string, before: string | null, now: string | null): void {
      if (!this.#life || before === now) return
      if (name === 'theme') return this.#dress()
      this.#stop()
      void this.#start()
    }

    #dress(): void {
      const styles = this.#stylesFor?.(this.getAttribute('theme'))
      this.#shadow.adoptedStyleSheets = styles ? [placeholder, styles] : [placeholder]
    }

    #stop(): void {
      this.#life?.abort()
      this.#life = undefined
    }

    async #start(): Promise<void> {
      const { signal } = (this.#life = new AbortController())
      const container = Object.assign(document.createElement('div'), { className: 'widget' })
      this.#shadow.replaceChildren(container)
      this.#dress()
      await whenVisible(this, signal)
      try {
        const [{ start, widgetStyles }, surroundings] = await Promise.all([
          import('./start.ts'),
          loadSurroundings(),
        ])
        this.#stylesFor = widgetStyles
        this.#dress()
        await start(this, container, surroundings, signal)
      } catch (error) {
        container.textContent = `Coppice could not start: ${(error as Error).message}`
      }
    }
  }
}

/** Does nothing on a server, or the second time. */
export function defineElement(loadSurroundings: () => Promise<Surroundings>): void {
  if (typeof customElements === 'undefined' || customElements.get(TAG)) return
  customElements.define(TAG, elementClass(loadSurroundings))
  sizeFrames()
}
