// Conveniences only: every page works without this file.
"use strict";

async function fetchPage(address, options) {
  const reply = await fetch(address, { ...options, headers: { Accept: "text/html" } });
  return new DOMParser().parseFromString(await reply.text(), "text/html");
}

// Search as you type. The server renders the results, so they look the same with and without us.
function searchAsYouType(form) {
  const input = form.elements.q;
  const popup = form.querySelector(".suggestions");
  const target = popup ?? document.getElementById("results");
  let timer, pending;

  function cancel() {
    clearTimeout(timer);
    pending?.abort();
  }

  function close() {
    cancel();
    if (popup) popup.hidden = true;
  }

  async function update() {
    if (popup && !input.value.trim()) return close();
    pending = new AbortController();
    const address = `${form.action}?${new URLSearchParams(new FormData(form))}`;
    try {
      const page = await fetchPage(address, { signal: pending.signal });
      const results = page.getElementById("results") ?? page.querySelector(".notice");
      form.querySelector("[role=status]").textContent = results.querySelector("p").textContent;
      target.replaceChildren(...results.children);
      target.hidden = false;
      if (popup) return;
      history.replaceState(null, "", address);
      document.title = page.title;
      document.querySelector(".languages").replaceWith(page.querySelector(".languages"));
    } catch {
      // Overtaken by later typing, or offline: the form can still be sent.
    }
  }

  function move(event) {
    if (event.key === "Escape" && popup && !popup.hidden) {
      event.preventDefault();
      close();
      input.focus();
    }
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const stops = [input, ...(target.hidden ? [] : target.querySelectorAll("a"))];
    const place = stops.indexOf(document.activeElement);
    if (step && place >= 0 && stops[place + step]) {
      event.preventDefault();
      stops[place + step].focus();
    }
  }

  form.addEventListener("input", () => {
    cancel();
    timer = setTimeout(update, 120);
  });
  form.addEventListener("keydown", move);
  if (!popup) return target.addEventListener("keydown", move);
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, (event) => {
      // Safari gives a clicked link's focus to <main>, which must not hide the link under the click.
      if (!form.contains(event.target) && (type === "click" || event.target.id !== "main")) close();
    });
  }
}

function copyOnClick(button) {
  const source = document.getElementById(button.dataset.copy);
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(source.textContent);
    } catch {
      // Plain http has no clipboard API.
      getSelection().selectAllChildren(source);
      if (!document.execCommand("copy")) return;
    }
    button.textContent = button.dataset.done;
    setTimeout(() => (button.textContent = label), 2000);
  });
}

function explainOnDrop(form) {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    form.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => form.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    form.classList.remove("dropping");
    form.elements.file.files = event.dataTransfer.files;
    form.requestSubmit();
  });
}

// A new page would forget the chosen file, which may be wanted again in another format or language.
function keepChosenFile(form) {
  const { file, record } = form.elements;
  record.addEventListener("input", () => (file.value = ""));
  form.addEventListener("submit", async (event) => {
    if (!file.files.length || event.submitter?.hasAttribute("formaction")) return;
    event.preventDefault();
    form.ariaBusy = "true";
    try {
      const page = await fetchPage(form.action, { method: "POST", body: new FormData(form) });
      const outcome = document.getElementById("outcome");
      outcome.replaceChildren(...page.getElementById("outcome").children);
      outcome.focus({ preventScroll: true });
      outcome.scrollIntoView();
    } catch {
      form.submit(); // Let the browser show what went wrong.
    }
    form.ariaBusy = null;
  });
  for (const link of document.querySelectorAll(".languages a")) {
    link.addEventListener("click", (event) => {
      if (!file.files.length) return;
      event.preventDefault();
      form.action = link.href;
      form.submit();
    });
  }
}

function queryEditor(form) {
  const editor = form.elements.query;
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  form.addEventListener("submit", () => {
    const length = new URLSearchParams(new FormData(form)).toString().length;
    form.method = length > Number(form.dataset.longestAddress) ? "post" : "get";
  });
  if (editor.dataset.fault) {
    const place = Number(editor.dataset.fault);
    editor.focus();
    editor.setSelectionRange(place, place);
  }
}

document.querySelectorAll("form.finder").forEach(searchAsYouType);
document.querySelectorAll("[data-copy]").forEach(copyOnClick);
document.querySelectorAll("#explain-form").forEach(explainOnDrop);
document.querySelectorAll("#explain-form").forEach(keepChosenFile);
document.querySelectorAll("#query-form").forEach(queryEditor);
