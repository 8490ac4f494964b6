// The token is sent once and kept nowhere: the server answers with an HttpOnly cookie.
import { useState } from "preact/hooks";
import { post } from "../api/client";
import { connect } from "../api/events";
import { Notice } from "../ui/Notice";
import { useTitle } from "../ui/Page";

export function SignIn() {
  const [token, setToken] = useState("");
  const [error, setError] = useState<string>();
  useTitle("Sign in");

  async function submit(event: Event) {
    event.preventDefault();
    try {
      const headers = { Authorization: `Bearer ${encodeURI(token.trim())}` };
      await post("/session", undefined, { headers });
      await connect();
    } catch (failure) {
      setError((failure as Error).message);
    }
  }

  return (
    <form class="card sign-in" onSubmit={submit}>
      <img src="icon.svg" alt="" width="48" height="48" />
      <h1>Sign in to ipd</h1>
      <label class="field">
        <span>Token</span>
        <input
          type="password"
          autocomplete="current-password"
          required
          value={token}
          onInput={(event) => setToken(event.currentTarget.value)}
        />
      </label>
      {error && <Notice kind="fault">{error}</Notice>}
      <button type="submit" class="button primary">
        Sign in
      </button>
      <p class="muted">
        No token yet? Your admin makes one with <code>ipd token add NAME</code>.
      </p>
    </form>
  );
}
