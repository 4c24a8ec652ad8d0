//! A child process that can be waited for with a time limit, and that never outlives its owner.

use std::io::{self, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::protocol::{Reply, Request};

/// How often a wait looks for Ctrl-C and for the child's end.
const POLL: Duration = Duration::from_millis(50);
/// How much of the end of standard error is kept.
const LAST_BYTES: usize = 2048;

/// Why there is no reply.
pub(super) enum Silence {
    Ended(ExitStatus),
    TimedOut,
    Garbled(serde_json::Error),
    Interrupted,
}

/// Each pipe has a thread, so that no full or silent pipe can block the gate.
pub(super) struct Process {
    child: Child,
    requests: Sender<Request>,
    replies: Receiver<serde_json::Result<Reply>>,
    last_words: Receiver<Vec<u8>>,
    killed: bool,
}

impl Process {
    pub(super) fn spawn(command: &mut Command) -> io::Result<Process> {
        #[cfg(target_os = "linux")]
        confine(command);
        let mut child = (command.stdin(Stdio::piped()))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let mut stdin = child.stdin.take().expect("piped");
        let mut stdout = BufReader::new(child.stdout.take().expect("piped"));
        let mut stderr = child.stderr.take().expect("piped");

        let (requests, to_write) = mpsc::channel::<Request>();
        thread::spawn(move || {
            (to_write.iter()).try_for_each(|request| {
                stdin.write_all((serde_json::to_string(&request)? + "\n").as_bytes())
            })
        });
        let (read, replies) = mpsc::sync_channel(1);
        thread::spawn(move || {
            while Reply::read(&mut stdout).is_some_and(|reply| read.send(reply).is_ok()) {}
        });
        let (kept, last_words) = mpsc::channel();
        thread::spawn(move || {
            let (mut tail, mut chunk) = (Vec::new(), [0; 8192]);
            while let Ok(length @ 1..) = stderr.read(&mut chunk) {
                tail.extend(&chunk[..length]);
                tail.drain(..tail.len().saturating_sub(LAST_BYTES));
            }
            let _ = kept.send(tail);
        });
        Ok(Process {
            child,
            requests,
            replies,
            last_words,
            killed: false,
        })
    }

    pub(super) fn send(&self, request: Request) {
        // If the child has gone, the wait for its reply says how.
        let _ = self.requests.send(request);
    }

    pub(super) fn receive(
        &mut self,
        patience: Duration,
        interrupted: fn() -> bool,
    ) -> Result<Reply, Silence> {
        // Polls are counted, so that a suspended gate does not blame its workers.
        for _ in 0..=patience.as_millis() / POLL.as_millis() {
            if interrupted() {
                return Err(Silence::Interrupted);
            }
            match self.replies.recv_timeout(POLL) {
                Ok(reply) => return reply.map_err(Silence::Garbled),
                Err(RecvTimeoutError::Disconnected) => thread::sleep(POLL),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Ok(Some(status)) = self.child.try_wait() {
                let last = self.replies.recv_timeout(POLL).ok().and_then(Result::ok);
                return last.ok_or(Silence::Ended(status));
            }
        }
        Err(Silence::TimedOut)
    }

    /// Ends the process, and returns the end of its standard error.
    pub(super) fn last_words(&mut self) -> String {
        self.kill();
        let bytes = self.last_words.recv_timeout(Duration::from_secs(1));
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    }

    fn kill(&mut self) {
        if std::mem::replace(&mut self.killed, true) {
            return;
        }
        #[cfg(target_os = "linux")]
        // SAFETY: `killpg` touches no memory. The group is the one that `confine` made.
        unsafe {
            libc::killpg(self.child.id() as libc::pid_t, libc::SIGKILL);
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Gives the child a process group, so that its own children can be ended with it, and has the
/// kernel end it if the gate is killed outright.
#[cfg(target_os = "linux")]
fn confine(command: &mut Command) {
    use std::os::unix::process::CommandExt;
    // SAFETY: between fork and exec the closure makes one system call, and takes no lock.
    unsafe {
        command.process_group(0).pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            Ok(())
        });
    }
}
