import { remove, session } from "../api/client";
import { connect, status } from "../api/events";
import { attempt } from "../ui/feedback";
import { Icon, IconButton } from "../ui/Icon";
import { Menu, MenuItem } from "../ui/Menu";
import { href, route } from "./router";
import { theme, toggleTheme } from "./theme";

const SECTIONS = [
  { label: "Jobs", path: "/", holds: /^\/(jobs.*)?$/ },
  { label: "Studies", path: "/studies", holds: /^\/studies/ },
  { label: "Compare", path: "/compare", holds: /^\/compare/ },
];

async function signOut() {
  await remove("/session");
  await connect();
}

export function TopBar() {
  const cores = status.value?.cores;
  const dark = theme.value === "dark";
  return (
    <header class="top-bar">
      <a class="brand" href={href("/")} aria-label="ipd">
        <img src="icon.svg" alt="" width="28" height="28" />
        <span class="wide-only">ipd</span>
      </a>
      <nav aria-label="Sections">
        {SECTIONS.map(({ label, path, holds }) => (
          <a key={path} href={href(path)} aria-current={holds.test(route.value.path) && "page"}>
            {label}
          </a>
        ))}
      </nav>
      {cores && (
        <span class="cores wide-only">
          <progress value={cores.used} max={cores.total} aria-label="Cores in use" />
          {cores.used} of {cores.total} cores busy
        </span>
      )}
      <IconButton
        icon={dark ? "sun" : "moon"}
        label={dark ? "Light theme" : "Dark theme"}
        onClick={toggleTheme}
      />
      {session.value?.tokens && (
        <Menu icon="user" label={session.value.owner} quiet>
          <MenuItem icon="close" label="Sign out" onClick={() => attempt(signOut)} />
        </Menu>
      )}
      <a class="button primary" href={href("/new")} aria-label="New job">
        <Icon name="plus" />
        <span class="wide-only">New job</span>
      </a>
    </header>
  );
}
