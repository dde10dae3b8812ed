// Make a node like a fresh one in place, so that focus, scrolling, open folds and typing all survive.

export function morph(old, fresh) {
  if (old.nodeName !== fresh.nodeName || old.id !== fresh.id || old.dataset?.same !== fresh.dataset?.same) {
    old.replaceWith(fresh);
  } else if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
  } else if (!old.dataset.same) {
    const typing = old === document.activeElement && old.matches("input, textarea") && !old.sent;
    const [value, checked] = [typing && old.value !== old.defaultValue ? old.value : fresh.value, fresh.checked];
    copyAttributes(old, fresh);
    morphChildren(old, [...fresh.childNodes]);
    if (old.matches("[type=checkbox], [type=radio]")) old.checked = checked;
    else if (old.matches("input, select, textarea") && old.value !== value) old.value = value;
  }
}

function copyAttributes(old, fresh) {
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

// A child with an id meets its namesake, and the others go by their order.
function morphChildren(parent, children) {
  const wanted = new Set(children.map((child) => child.id));
  for (const child of [...parent.children]) if (child.id && !wanted.has(child.id)) child.remove();
  const present = new Map([...parent.children].map((child) => [child.id, child]));
  let next = parent.firstChild;
  const pass = () => {
    const passed = next;
    next = next.nextSibling;
    return passed;
  };
  for (const child of children) {
    const twin = child.id && present.get(child.id);
    if (twin?.parentNode === parent) {
      while (next && next !== twin) pass().remove();
      morph(pass(), child);
    } else if (child.id || !next || next.id) {
      parent.insertBefore(child, next);
    } else {
      morph(pass(), child);
    }
  }
  while (next) pass().remove();
}

// Only the server's templates, which escape all that they print, are ever read as markup.
export function parse(html) {
  return Object.assign(document.createElement("template"), { innerHTML: html }).content;
}
