using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>An order of a project's tasks in which each link leads forward.</summary>
internal sealed class TaskOrder(Project project)
{
    private readonly (int Earlier, int Later)[] links = Array.ConvertAll(project.Links, link => (link.Earlier, link.Later));

    /// <summary>Sorts the tasks by their keys, as far as the links allow. That spoils the keys.</summary>
    public void Sort(long[] keys, int[] order, bool isBackward = false)
    {
        unchecked
        {
            const int Mask = Project.MostTasks - 1;
            int flip = isBackward ? Mask : 0;
            if (isBackward)
                for (int i = links.Length - 1; i >= 0; i--) keys[links[i].Earlier] = Math.Max(keys[links[i].Earlier], keys[links[i].Later]);
            else
                foreach (var (earlier, later) in links) keys[later] = Math.Max(keys[later], keys[earlier]);
            for (int task = 0; task < keys.Length; task++)
                keys[task] = (Math.Clamp(keys[task], -16 * Project.Limit, 16 * Project.Limit) << Project.TaskBits) + (task ^ flip);
            Array.Sort(keys);
            for (int rank = 0; rank < keys.Length; rank++) order[rank] = ((int)keys[rank] & Mask) ^ flip;
        }
    }
}
