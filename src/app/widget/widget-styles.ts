import { addStyles } from '../lazy-styles.ts'
import css from '../styles/widget.css?inline'

addStyles(css)

export { addedStyles as widgetStyles } from '../lazy-styles.ts'
