const GUARD = "if (!domRef || process.env.NODE_ENV === 'test') return"

/**
 * React Aria puts a `<style>` in the document's head, with no option to stop it. That breaks a strict policy, and a
 * widget's host page is not ours to style. Its one rule is in controls.css.
 */
export function noPressStyle() {
  return {
    name: 'no-press-style',
    apply: 'build',
    transform: {
      filter: { id: /react-aria.*usePress\.m?js$/ },
      handler(code) {
        if (!code.includes("createElement('style')")) return null
        if (!code.includes(GUARD)) this.error('React Aria now adds its style in another way.')
        return code.replace(GUARD, 'return')
      },
    },
  }
}
