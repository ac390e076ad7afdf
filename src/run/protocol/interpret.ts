// Runs the protocol of a live run in the sandbox, from its start, with the files and the readings that the journal has.

import { Conversation } from "../../../sandbox/conversation.ts";
import type { Job } from "../../../sandbox/messages.ts";
import { messageOf } from "../../common/errors.ts";
import type { History } from "../journal/history.ts";
import type { Journal } from "../journal/journal.ts";
import type { LiveRun, Opening } from "../live-run.ts";
import { Forecast } from "./forecast.ts";

export const foreseer =
  (job: Job, journal: Journal, id: string, history: History): Opening["foresee"] =>
  (signal) =>
    Forecast.make(job, journal.fileAnswers(id), history.readings(), signal);

export function interpret({ recorder, feed, id }: LiveRun, job: Job): Conversation {
  const live = { readings: recorder.history.readings(), waits: true };
  const recording = { answers: recorder.journal.fileAnswers(id), isSealed: false };
  const lose = (message: string): void => recorder.stop({ status: "interrupted", message });
  feed.isBusy = true;
  const conversation = new Conversation(
    { ...job, isSearching: false, readings: undefined, live, recording },
    {
      onProgress: (progress) => feed.add(progress),
      onFailure: (_, message) => lose(message),
      answer: (question) => feed.answer(question),
    },
  );
  conversation.ended.then(
    () => recorder.stopping ?? feed.end(),
    (error) => lose(messageOf(error)),
  );
  return conversation;
}
