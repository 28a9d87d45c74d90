export const find = (selector) => document.querySelector(selector);

/** A child that is a string becomes a text node, so no data can turn into markup. */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export const note = (text) => element('p', 'note', text);

export function fillPanel(id, caption, ...children) {
  find(`#${id} h2 small`).textContent = caption;
  find(`#${id} .scroll`).replaceChildren(...children);
}

export const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
