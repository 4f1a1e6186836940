// The names which say that a table holds baskets.
export const BASKET_NAME = /^(basket|cart|order|transaction|invoice|receipt)[ _.-]?(id|no|number)?$/i
export const ITEM_NAME = /^(item|product|article|description)s?[ _.-]?(name|description|id)?$/i
