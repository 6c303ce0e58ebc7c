// Package nodeid owns the number that a node and its radio share. It knows nothing else of either.
package nodeid

// ID numbers the nodes of one network from 0. It is not the id that a user gives a node, which is text.
type ID int32
