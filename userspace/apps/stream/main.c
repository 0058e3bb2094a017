// SPDX-License-Identifier: MIT
/* vgx-stream: one process animates a mesh in shared pools, and another draws it. */
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stream/stream.h"

static _Noreturn void help(void)
{
	puts("Usage: vgx-stream [OPTION]...\n"
	     "Animate a mesh in one process and draw it in another, through shared pools.\n\n"
	     "  -n, --frames=N        how many to draw (default: 240)\n"
	     "  -o, --output=PNG      write the last frame\n"
	     "      --size=WxH        of the frames (default: 640x480)\n"
	     "  -v, --verbose         print each frame's checksum\n"
	     "      --produce=SOCKET  be the producer only, for one consumer after another\n"
	     "      --consume=SOCKET  be the consumer only\n"
	     "  -h, --help, --version");
	exit(EXIT_SUCCESS);
}

static _Noreturn void serve(const char *path)
{
	int listener = channel_listen(path);

	printf("listening on %s\n", path);
	for (;;) {
		int channel = TEMP_FAILURE_RETRY(accept4(listener, NULL, NULL, SOCK_CLOEXEC));

		if (channel < 0)
			err(EXIT_FAILURE, "cannot accept a consumer");
		printf("a consumer has gone after %" PRIu32 " frames\n", produce(channel));
		close(channel);
	}
}

static bool run_both(const struct stream_options *options)
{
	int channels[2], status;
	pid_t producer;
	bool complete;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, channels))
		err(EXIT_FAILURE, "cannot make a socket");
	producer = fork();
	if (producer < 0)
		err(EXIT_FAILURE, "cannot start the producer");
	if (!producer) {
		close(channels[0]);
		produce(channels[1]);
		exit(EXIT_SUCCESS);
	}

	close(channels[1]);
	complete = consume(channels[0], options);
	close(channels[0]);
	return waitpid(producer, &status, 0) == producer && !status && complete;
}

int main(int argc, char **argv)
{
	static const struct option names[] = {
		{ "frames", required_argument, NULL, 'n' },
		{ "output", required_argument, NULL, 'o' },
		{ "size", required_argument, NULL, 'S' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "produce", required_argument, NULL, 'P' },
		{ "consume", required_argument, NULL, 'C' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ }
	};
	struct stream_options options = { .width = 640, .height = 480, .frames = 240 };
	const char *produce_at = NULL, *consume_from = NULL;
	bool complete;
	int option;

	while ((option = getopt_long(argc, argv, "n:o:vh", names, NULL)) != -1) {
		switch (option) {
		case 'n':
			options.frames = app_parse_number("--frames", optarg, 1, 1e9);
			break;
		case 'o':
			options.output = optarg;
			break;
		case 'S':
			app_parse_size(optarg, &options.width, &options.height);
			break;
		case 'v':
			options.verbose = true;
			break;
		case 'P':
			produce_at = optarg;
			break;
		case 'C':
			consume_from = optarg;
			break;
		case 'h':
			help();
		case 'V':
			app_print_version();
		default:
			errx(EXIT_USAGE, "try --help");
		}
	}
	if (optind < argc)
		errx(EXIT_USAGE, "unknown argument \"%s\"; try --help", argv[optind]);
	if (produce_at && consume_from)
		errx(EXIT_USAGE, "give --produce or --consume, or neither to run both");

	setlinebuf(stdout);
	if (produce_at)
		serve(produce_at);
	if (consume_from)
		complete = consume(channel_connect(consume_from), &options);
	else
		complete = run_both(&options);
	return complete ? EXIT_SUCCESS : EXIT_FAILURE;
}
