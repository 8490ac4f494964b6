import { type Query, withQuery } from "../api/client";
import { useServerEvent } from "../api/events";
import { type Resource, useResource, withNews } from "../api/resource";
import type { JobList } from "../api/types";

/** One page of jobs, live. The server searches and pages, so the history's length costs nothing. */
export function useJobList(query: Query): Resource<JobList> {
  const list = useResource<JobList>(withQuery("/jobs", query));
  useServerEvent("job", list.refresh);
  useServerEvent("deleted", list.refresh);
  useServerEvent("progress", (news) =>
    list.patch((page) => {
      const jobs = withNews(page.jobs, news);
      return jobs === page.jobs ? page : { ...page, jobs };
    }),
  );
  return list;
}
