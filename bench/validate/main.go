// Validate runs Thetanet's radio and ns-3 on the same settings, prints both
// results side by side, and redraws the plots of docs/radio.md.
//
//	bench/peers/build DIR
//	go run ./bench/validate --peers DIR
//
// It exits with 1 if any result is out of tolerance.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	peers := flag.String("peers", "", "the `folder` into which bench/peers/build has built the drivers")
	plots := flag.String("plots", filepath.Join("docs", "img"), "the `folder` for the plots")
	flag.Parse()
	if *peers == "" || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := validate(*peers, *plots); err != nil {
		fmt.Fprintln(os.Stderr, "validate:", err)
		os.Exit(1)
	}
}

func validate(peers, plots string) error {
	driver, err := filepath.Abs(filepath.Join(peers, "wpan"))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(plots, 0o755); err != nil {
		return err
	}
	agree := true
	for _, s := range studies() {
		results, err := s.run(driver)
		if err != nil {
			return err
		}
		table, within := s.tabulate(results)
		fmt.Println(table)
		agree = agree && within
		if err := s.draw(results, filepath.Join(plots, "radio-"+s.name+".svg")); err != nil {
			return err
		}
	}
	if !agree {
		return errors.New("some results are out of tolerance")
	}
	return nil
}
