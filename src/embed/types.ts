// The types of coppice-ml/embed, which is imported for its effect alone.
declare global {
  interface HTMLElementTagNameMap {
    'coppice-notebook': HTMLElement
  }
}

// oxlint-disable-next-line unicorn/require-module-specifiers -- a module that exports nothing
export {}
