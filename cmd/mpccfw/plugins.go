package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mpccfw/mpccfw/framework"
)

func pluginsCommand(registry *framework.Registry) *cobra.Command {
	list := &cobra.Command{
		Use: "list", Short: "List the components and their options", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			for _, c := range registry.Components() {
				description, err := c.Describe()
				if err == nil {
					err = printDescription(cmd.OutOrStdout(), description)
				}
				if err != nil {
					return err
				}
			}
			return nil
		},
	}
	return group("plugins", "Work with components", list)
}

func printDescription(out io.Writer, d framework.Description) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s %s: %s\n", d.Kind, d.Name, d.Summary)
	for _, o := range d.Options {
		fmt.Fprintf(table, "    %s = %s\t%s\t%s\n", optionKey(d, o), shown(o.Default), allowedValues(o), o.Help)
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func optionKey(d framework.Description, o framework.Option) string {
	if d.Kind == framework.KindMethod {
		return d.Name + "." + o.Name
	}
	return string(d.Kind) + "." + o.Name
}

func allowedValues(o framework.Option) string {
	switch {
	case len(o.Choices) > 0:
		return strings.Join(o.Choices, ", ")
	case o.Range != "":
		return o.Type + " in " + o.Range
	}
	return o.Type
}
