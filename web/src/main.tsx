import { render } from "preact";
import { connect } from "./api/events";
import { App } from "./app/App";

render(<App />, document.body);
connect();
document.addEventListener("visibilitychange", connect);

// A file dropped beside its target must not replace the page, and the work on it.
for (const name of ["dragover", "drop"] as const)
  addEventListener(name, (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
