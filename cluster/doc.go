// Package cluster solves a model on many processes, each of which holds only its own
// columns or scenarios. It runs the methods columns, sifting, primal-dual, tableau
// and scenarios, over NATS or over MPI.
//
// There are four ways to get a [Cluster]:
//
//   - [Start] runs a server and workers on this machine, with no set-up.
//   - [Connect] joins the workers of a NATS server, which call [Cluster.Serve].
//   - [Host] is Connect with that server in this process.
//   - [RunMPI] takes the processes of an MPI job.
//
// Over NATS a solve outlives the loss of workers and a restart of the server: the
// others or a spare take over the shards, and go on from the last saved basis.
//
// All processes of a cluster must be of one release: their protocol is not public.
package cluster
