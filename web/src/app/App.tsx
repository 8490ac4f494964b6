import type { VNode } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { session } from "../api/client";
import { offline, status } from "../api/events";
import { ComparePage } from "../compare/ComparePage";
import { NewJobPage } from "../editor/NewJobPage";
import { JobPage } from "../job/JobPage";
import { JobsPage } from "../jobs/JobsPage";
import { NewStudyPage } from "../studies/NewStudyPage";
import { StudiesPage } from "../studies/StudiesPage";
import { StudyPage } from "../studies/StudyPage";
import { Feedback } from "../ui/feedback";
import { Notice } from "../ui/Notice";
import { Empty } from "../ui/Page";
import { route, visit } from "./router";
import { SignIn } from "./SignIn";
import { TopBar } from "./TopBar";

const PAGES: [RegExp, (id: number) => VNode][] = [
  [/^\/(?:jobs)?$/, () => <JobsPage />],
  [/^\/jobs\/(\d+)$/, (id) => <JobPage id={id} />],
  [/^\/new$/, () => <NewJobPage />],
  [/^\/compare$/, () => <ComparePage />],
  [/^\/studies$/, () => <StudiesPage />],
  [/^\/studies\/new$/, () => <NewStudyPage />],
  [/^\/studies\/(\d+)$/, (id) => <StudyPage id={id} />],
];

function CurrentPage({ path }: { path: string }) {
  const [error] = useErrorBoundary();
  if (error) return <Empty title="This page could not be drawn">{String(error)}</Empty>;
  for (const [pattern, page] of PAGES) {
    const match = path.match(pattern);
    if (match) return page(Number(match[1]));
  }
  return <Empty title="There is no such page">Check the address, or go back to the jobs.</Empty>;
}

function Banners() {
  return (
    <div class="banners" role="status">
      {offline.value && (
        <Notice kind="warning" title="The server is not answering">
          It may be restarting. This page will reconnect and catch up by itself.
        </Notice>
      )}
      {status.value?.disk.full && (
        <Notice kind="fault" title="The server's disk is full">
          Work is paused until there is room. Deleting old jobs frees some.
        </Notice>
      )}
    </div>
  );
}

export function App() {
  const { path } = route.value;
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    // As after a real page load, the keyboard and the eye start from the top of the new view.
    if (visit.value > 0) main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [visit.value]);
  return (
    <>
      {session.value && <TopBar />}
      <main ref={main} tabIndex={-1}>
        <Banners />
        {session.value === null && <SignIn />}
        {session.value && <CurrentPage key={visit.value} path={path} />}
      </main>
      <Feedback />
    </>
  );
}
