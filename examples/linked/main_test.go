package main

func Example() {
	main()
	// Output: solved: the leader makes 4.000 and the follower 2.000
}
