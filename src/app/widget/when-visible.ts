/** Resolves once the element has been scrolled into view, and never if `signal` aborts first. */
export function whenVisible(element: Element, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return
      observer.disconnect()
      resolve()
    })
    observer.observe(element)
    signal?.addEventListener('abort', () => observer.disconnect())
  })
}
